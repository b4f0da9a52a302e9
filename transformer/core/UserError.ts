/** A fault that the user can fix. The command line prints its message, and no stack. */
export class UserError extends Error {
  override name = 'ts-with';
}

/** By its name, which is all that it keeps of its class when it comes from another thread. */
export function isUserError(error: unknown): error is UserError {
  return (error as Partial<Error> | null | undefined)?.name === 'ts-with';
}

/** The command line itself is wrong; the exit code is 2. */
export class UsageError extends UserError {}

const warnings = new Set<string>();

/** Says it once. Standard output may be a tool's data. */
export function warn(message: string): void {
  if (!warnings.has(message)) process.stderr.write(`ts-with: warning: ${message}\n`);
  warnings.add(message);
}
