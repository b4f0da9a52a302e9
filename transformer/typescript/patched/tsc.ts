// Preloaded: where a tool starts `tsc` to compile, `ts-with build` runs in its place.
import { spawnSync } from 'node:child_process';
import { isMainThread } from 'node:worker_threads';
import { realPathOf } from '../../project/files';
import { commandPath } from '../../project/version';
import { compilesProject } from './compilesProject';

const [, main = '', ...args] = process.argv;
const isTsc =
  isMainThread && /[\\/]typescript[\\/](?:bin[\\/]tsc|lib[\\/]tsc\.js)$/.test(realPathOf(main));

if (isTsc && compilesProject(args)) {
  const command = [commandPath, 'build', ...args];
  process.exit(spawnSync(process.execPath, command, { stdio: 'inherit' }).status ?? 1);
}
