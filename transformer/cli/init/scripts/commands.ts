// Finds the programs that a script runs, behind those that only start another.
import { splitScript, type Word } from './words';

export interface Command {
  readonly name: string;
  /** Where the name stands, without any folder before it. */
  readonly start: number;
  readonly end: number;
  readonly args: readonly Word[];
  /** What stands before it: the variables that are set for it, and the programs that start it. */
  readonly before: readonly string[];
  /** Whether the script has gone to another folder by then. */
  readonly isElsewhere: boolean;
}

/** The programs that run the rest of their arguments, each with its options that take a value. */
const LAUNCHERS = new Map([
  ...['cross-env', 'env', 'exec', 'time', 'npx', 'bunx'].map((name) => [name, /^$/] as const),
  ['dotenv', /^-[cevp]$/],
  ['env-cmd', /^(?:-[efr]|--file|--environments|--rc-file)$/],
]);

/** These start a program too, and also read its sources. */
const COVERAGE = ['nyc', 'c8'];
const COVERAGE_VALUES =
  /^(?:-[ceinortx]|--(?:reporter|require|include|exclude|extension|config|src|cwd|lines|branches|functions|statements|[\w-]+-(?:dir|directory|path)))$/;
const COVERAGE_COMMANDS = /^(?:report|check-coverage|merge|instrument)$/;

const CONCURRENTLY_VALUES =
  /^(?:-[cmnpst]|--(?:names|prefix|prefix-colors|success|max-processes|restart-\w+))$/;

/** The option after which a program takes a whole script. */
const TAKES_SCRIPT = new Map([
  ['sh', /^-\w*c$/],
  ['bash', /^-\w*c$/],
  ['nodemon', /^(?:-x|--exec)$/],
  ['chokidar', /^(?:-c|--command)$/],
]);

export const PACKAGE_MANAGERS = ['npm', 'pnpm', 'yarn', 'bun'];

/** The arguments that are neither an option nor its value. */
export function operandsOf(args: readonly Word[], takesValue: RegExp): Word[] {
  return args.filter(
    ({ value }, i) => !value.startsWith('-') && !takesValue.test(args[i - 1]?.value ?? '-'),
  );
}

function fromOperand(args: readonly Word[], takesValue: RegExp): readonly Word[] {
  const [first] = operandsOf(args, takesValue);
  return first ? args.slice(args.indexOf(first)) : [];
}

export interface ScriptOwner {
  /** Whether the package has a script of that name. */
  isScript(name: string): boolean;
  /** Whether the package has a program of that name, which `yarn <name>` would run. */
  isProgram(name: string): boolean;
}

/** What `pnpm exec tsc` or `yarn tsc` runs. Nothing for a script, or the manager's own command. */
function runByManager(name: string, args: readonly Word[], owner: ScriptOwner): readonly Word[] {
  const [first = '', second] = args.map(({ value }) => value);
  if (first === 'exec' || first === 'x') return args.slice(second === '--' ? 2 : 1);
  const rest = args.slice(first === 'run' ? 1 : 0);
  const target = rest[0]?.value ?? '';
  return name !== 'npm' && !owner.isScript(target) && owner.isProgram(target) ? rest : [];
}

/** The words of the command that this one starts. */
function startedBy({ name, args }: Command, owner: ScriptOwner): readonly Word[] {
  const first = args[0]?.value ?? '';
  // With `--package`, npx runs some other copy of the program.
  if (name === 'npx' && /^(?:-p|--package|-c)\b/.test(first)) return [];
  if (LAUNCHERS.has(name)) return fromOperand(args, LAUNCHERS.get(name)!);
  if (name === 'ts-with') return first === 'exec' ? args.slice(1) : [];
  if (PACKAGE_MANAGERS.includes(name)) return runByManager(name, args, owner);
  if (COVERAGE.includes(name)) {
    const rest = fromOperand(args, COVERAGE_VALUES);
    return COVERAGE_COMMANDS.test(rest[0]?.value ?? '') ? [] : rest;
  }
  const main = name === 'node' ? fromOperand(args, /^$/) : [];
  return PROGRAM_PATH.test(main[0]?.value ?? '') ? main : [];
}

/** Jest's own docs start it by its path. */
const PROGRAM_PATH = /^(?:\.\/)?node_modules\/(?:\.bin\/([^/]+)|(jest)\/bin\/jest\.js)$/;

class ScriptReader {
  #isElsewhere = false;

  constructor(
    private readonly script: string,
    private readonly owner: ScriptOwner,
  ) {}

  read(start: number, end: number, before: readonly string[]): Command[] {
    const commands = splitScript(this.script.slice(start, end), start);
    return commands.flatMap((words) => this.#commandsOf(words, before));
  }

  /** A word that is a script of its own. */
  #readWord({ start, end }: Word, before: readonly string[]): Command[] {
    const quote = /^(["']).*\1$/s.test(this.script.slice(start, end)) ? 1 : 0;
    return this.read(start + quote, end - quote, before);
  }

  #commandsOf([head, ...args]: readonly Word[], before: readonly string[]): Command[] {
    if (!head) return [];
    if (/^\w+=/.test(head.value)) return this.#commandsOf(args, [...before, head.value]);
    const path = PROGRAM_PATH.exec(head.value);
    const name = path?.[1] ?? path?.[2] ?? head.value;
    const typed = this.script.slice(head.start, head.end);
    const start = typed.endsWith(name) ? head.end - name.length : head.start;
    const command = { name, start, end: head.end, args, before, isElsewhere: this.#isElsewhere };
    if (name === 'cd' || name === 'pushd') this.#isElsewhere = true;

    const inner = startedBy(command, this.owner);
    const own = args.slice(0, args.length - inner.length);
    const outer = [...before, name, ...own.map(({ value }) => value)];
    const started = inner[0] ? this.#commandsOf(inner, outer) : this.#scriptsOf(command);
    if (started.length === 0) return [command];
    const matters = COVERAGE.includes(name) || name === 'ts-with';
    return matters ? [{ ...command, args: own }, ...started] : started;
  }

  /** The commands in the scripts that it takes as arguments. */
  #scriptsOf({ name, args, before }: Command): Command[] {
    const outer = [...before, name];
    if (name === 'concurrently')
      return operandsOf(args, CONCURRENTLY_VALUES).flatMap((word) => this.#readWord(word, outer));
    const flag = args.findIndex(({ value }) => TAKES_SCRIPT.get(name)?.test(value));
    if (flag < 0 && name !== 'cross-env-shell') return [];
    const rest = args.slice(flag + 1);
    const script = rest.find(({ value }) => !/^\w+=\S*$/.test(value));
    if (script?.value.includes(' ')) return this.#readWord(script, outer);
    return this.#commandsOf(rest, outer);
  }
}

export function commandsIn(script: string, owner: ScriptOwner): Command[] {
  return new ScriptReader(script, owner).read(0, script.length, []);
}
