// Paths as TypeScript writes them, with forward slashes on every system. `path.posix` does not do for
// these: it turns `//server/share` into `/server/share`, and takes `C:` for the folder of `C:/a`.
import { dirname, join, sep } from 'node:path';

export function compilerPath(path: string): string {
  return path.replaceAll(sep, '/');
}

export function joinPaths(...parts: string[]): string {
  return compilerPath(join(...parts));
}

export function parentOf(path: string): string {
  return compilerPath(dirname(path));
}
