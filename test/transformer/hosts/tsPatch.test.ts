import { TS5 } from '../../support/toolchain';
import { tsPatchSuite } from './tsPatchSuite';

describe('TypeScript 5.9 and ts-patch 3', () => tsPatchSuite(TS5));
