import { TS5, TS7 } from '../../support/toolchain';
import { warningsSuite } from './warningsSuite';

describe('tspc on 5.9', () => warningsSuite(TS5, 'tspc'));
describe('ts-with build on 7', () => warningsSuite(TS7, 'ts-with', 'build'));
