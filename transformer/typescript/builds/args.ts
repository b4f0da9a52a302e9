// Takes the options that ts-with acts on out of a command line like tsc's.
import { UsageError } from '../../core/UserError';

/** An option that `true`, `false` or `null` may follow. The last one counts. */
export function takeFlag(args: string[], name: RegExp): boolean | undefined {
  const index = args.findIndex((arg) => name.test(arg));
  if (index < 0) return undefined;
  const hasValue = /^(?:true|false|null)$/.test(args[index + 1] ?? '');
  const [, value = 'true'] = args.splice(index, hasValue ? 2 : 1);
  return takeFlag(args, name) ?? value === 'true';
}

/** @param wanted What to call the value if it is missing. */
export function takeValue(args: string[], name: RegExp, wanted: string): string | undefined {
  const index = args.findIndex((arg) => name.test(arg));
  if (index < 0) return undefined;
  const [flag, value] = args.splice(index, 2);
  if (value === undefined) throw new UsageError(`${flag} needs ${wanted}.`);
  return takeValue(args, name, wanted) ?? value;
}
