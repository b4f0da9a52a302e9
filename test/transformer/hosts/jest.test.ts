import { TS5 } from '../../support/toolchain';
import { expectErrorsInPlace, expectFaithfulRun, PRESET } from './jestSupport';

test('the preset, with no entry in tsconfig.json: same results, stack positions and full coverage', () => {
  expectFaithfulRun(TS5, PRESET, { plugins: [] });
});

test('the preset reports errors where they are', () => {
  expectErrorsInPlace(PRESET, {}, true);
});
