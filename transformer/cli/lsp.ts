import { serve } from '../hosts/lsp';
import { UsageError } from '../core/UserError';

export const help = `Usage: ts-with lsp --stdio

Runs a language server for an editor, in front of the project's TypeScript 7 server.

Example, as the command in an editor's settings:
  ts-with lsp --stdio`;

export function run(args: string[]): undefined {
  // Some editors add options of their own, such as --clientProcessId.
  if (!args.includes('--stdio')) throw new UsageError(`--stdio is expected.\n\n${help}`);
  serve();
}
