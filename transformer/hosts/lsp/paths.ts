import { normalize } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Editors and the server differ on a drive letter's case, and on the slashes after it. */
export function normalPath(path: string): string {
  return normalize(path).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** They also escape different characters in a URI. One that names no file stands for itself. */
export function pathOf(uri: string): string {
  return uri.startsWith('file:') ? normalPath(fileURLToPath(uri)) : uri;
}
