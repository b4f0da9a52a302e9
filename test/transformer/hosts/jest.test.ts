import { TS5 } from '../../support/toolchain';
import { expectFaithfulRun, PRESET } from './jestSupport';

test('the preset, with no entry in tsconfig.json: same results, stack positions and full coverage', () => {
  expectFaithfulRun(TS5, PRESET, { plugins: [] });
});
