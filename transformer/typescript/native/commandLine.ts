// The orchestrator takes few options, and applies them to every project. So those of the command
// line reach the compiler as a part of a project's tsconfig.json.
import { refuseArgs } from '../builds/Request';
import type { Server } from './api';

const SHORT: Record<string, string> = { module: 'm', target: 't' };

/** The options in `args`, as a tsconfig.json spells them. */
export function parseArgs(server: Server, args: readonly string[]): [string, unknown][] {
  if (args.length === 0) return [];
  const { raw = {}, options, fileNames, errors = [] } = server.parseCommandLine(args);
  refuseArgs(
    errors.map(({ text }) => text),
    fileNames,
  );
  const typed = (name: string): string =>
    args[
      args.findLastIndex((arg) => new RegExp(`^--?(${name}|${SHORT[name]})$`, 'i').test(arg)) + 1
    ]!;
  return Object.keys(raw).map((name) => {
    const value = (options as Record<string, unknown>)[name] ?? raw[name];
    if (name === 'lib' && value) return [name, typed(name).split(',')];
    const isEnum = typeof value === 'number' && Number.isNaN(Number(typed(name)));
    return [name, isEnum ? typed(name) : value];
  });
}
