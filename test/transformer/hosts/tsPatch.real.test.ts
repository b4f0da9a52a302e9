import { TS6 } from '../../support/toolchain';
import { tsPatchSuite } from './tsPatchSuite';

describe('TypeScript 6 and ts-patch 4', () => tsPatchSuite(TS6));
