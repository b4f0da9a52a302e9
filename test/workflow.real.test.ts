import { spawnSync } from 'node:child_process';
import { checkout, fromCondaForge } from './support/toolchain';

test('actionlint finds nothing in the GitHub workflow', () => {
  const actionlint = fromCondaForge('actionlint', '1.7.12', 'actionlint');
  const options = { cwd: checkout, encoding: 'utf8' } as const;
  expect(spawnSync(actionlint, ['.github/workflows/ci.yml'], options)).toMatchObject({
    status: 0,
    stdout: '',
  });
});
