import type { InstalledTypeScript } from '../../../project/compilers';
import type { RunDisk } from '../RunDisk';
import { classic } from './classic';
import type { Compiler } from './Compiler';
import { native } from './native';

export function loadCompiler(typescript: InstalledTypeScript, disk: RunDisk): Compiler {
  return typescript.isNative
    ? native(typescript, disk)
    : classic(require(typescript.directory) as typeof import('typescript'), disk);
}
