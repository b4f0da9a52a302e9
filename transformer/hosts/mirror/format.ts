// Runs a formatter. Its output and its exit code are its own.
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { UserError, warn } from '../../core/UserError';
import { decode, encodeLike, hasLegacyEncoding } from '../../project/files';
import { layoutOf } from './layout';
import { Declined, type Mirror } from './Mirror';
import { show, start, type Executable } from './tool';

export async function formatFiles(mirror: Mirror, args: readonly string[]): Promise<number> {
  const run = await mirror.run(args, layoutOf);
  const status = show(run);
  run.declined.forEach(warn);
  return status || (run.declined.length > 0 ? 1 : 0);
}

/** Formats standard input as the file `name`, for an editor. After a fault it prints no text. */
export async function formatInput(
  program: Executable,
  args: readonly string[],
  name: string,
): Promise<number> {
  const bytes = await buffer(process.stdin);
  if (hasLegacyEncoding(bytes)) throw new UserError(`${name} is not UTF-8. Save it as UTF-8.`);
  const standIn = layoutOf(decode(bytes), resolve(name));
  const { status, stdout, stderr } = await start(program, args, { input: standIn.text });
  process.stderr.write(stderr);
  try {
    const text = standIn.restore(status === 0 ? stdout : standIn.text);
    if (status === 0) process.stdout.write(encodeLike(bytes, text));
    return status;
  } catch (error) {
    throw error instanceof Declined ? new UserError(`${name} ${error.message}`) : error;
  }
}
