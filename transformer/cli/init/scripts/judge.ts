// Rewrites the commands in a package's scripts that cannot read a block.
import { compilesProject, namesTypeScript } from '../../../typescript/patched/compilesProject';

/** What may stand before the name of a command. */
const LAUNCHERS = String.raw`(?:(?:cross-env|npx|bunx|(?:pnpm|yarn)(?: exec)?|\w+=\S*)\s+)*`;
const COMMAND = new RegExp(String.raw`^(\s*\(?\s*${LAUNCHERS})([\w-]+)(?=\s|\)|$)(.*)$`, 's');

/** These take whole commands in quotes. */
const TAKES_COMMANDS = /^(?:concurrently|nodemon|chokidar|sh|bash)$/;

export interface Compiler {
  readonly isNative: boolean;
  /** Whether tsconfig.json lists transformers that only ts-patch runs. */
  readonly hasTransformers: boolean;
}

function replacement(name: string, rest: string, compiler: Compiler): string | undefined {
  const args = rest.trim().split(/\s+/);
  const isRegistered = rest.includes('ts-with');
  switch (name) {
    case 'tsc':
      if (!compilesProject(args)) return undefined;
      return compiler.hasTransformers && !compiler.isNative ? 'tspc' : 'ts-with build';
    case 'oxlint':
      return 'ts-with oxlint';
    case 'nest':
      return /^(?:build|start)$/.test(args[0]!) ? 'ts-with exec nest' : undefined;
    case 'tsup':
    case 'tsup-node':
    case 'typedoc':
    case 'ts-node':
      return `ts-with exec ${name}`;
    case 'mocha':
      return isRegistered ? undefined : 'mocha -r ts-with/register';
    case 'node': {
      const runsSource = args.some(namesTypeScript);
      const hasLoader = /\b(?:tsx|ts-node)\b/.test(rest);
      return runsSource && !hasLoader && !isRegistered
        ? 'node --import ts-with/register'
        : undefined;
    }
    default:
      return undefined;
  }
}

function rewriteCommand(command: string, compiler: Compiler): string {
  const [, start = '', name = '', rest = ''] = COMMAND.exec(command) ?? [];
  if (TAKES_COMMANDS.test(name)) {
    const inner = (_all: string, quote: string, text: string): string =>
      quote + rewriteScript(text, compiler) + quote;
    return start + name + rest.replace(/(["'])(.*?)\1/gs, inner);
  }
  const replaced = replacement(name, rest, compiler);
  return replaced === undefined ? command : start + replaced + rest;
}

export function rewriteScript(script: string, compiler: Compiler): string {
  return script.replace(/(?:"[^"]*"|'[^']*'|[^&|;])+/g, (command) =>
    rewriteCommand(command, compiler),
  );
}
