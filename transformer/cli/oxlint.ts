import { resolve } from 'node:path';
import { lint } from '../hosts/oxlint';
import { findInputs } from './expand/inputs';

export const help = `Usage: ts-with oxlint [oxlint's arguments]

Runs the project's oxlint on code with with-blocks, in this folder and below it. Reports are at
your own positions, in the default, unix, github or json format.`;

export function run(args: string[]): number {
  const sources = findInputs(['.'], undefined).map(({ path }) => resolve(path));
  return lint(args, sources);
}
