// The disk as a build would find it: with blocks written out, and the projects before this one built.
import {
  endingOf,
  formatOf,
  isDeclaration,
  isExpandable,
  isInstalled,
  type Format,
} from '../../core/endings';
import { Expansion } from '../../core/expansion/Expansion';
import type { OutputOrigin } from '../../project/origins';
import { compilerPath } from '../../project/paths';
import { ReadRecorder, type WithReads } from './cache/ReadRecorder';

/** The texts of a project's declaration files, by the compiler's paths for their sources. */
export type Declarations = Readonly<Record<string, string>>;

interface Given {
  readonly source: string;
  readonly expansion: Expansion | undefined;
}

/** Ends the name of a file whose own ending would mislead the compiler. */
const ALIAS = /\.ts-with-alias\.\w+$/;

/** The compiler knows no `.TS`, and `.mts` would overrule its options. */
export function nameFor(path: string, format: Format): string {
  const own = endingOf(path);
  const ending = format === 'commonjs' && formatOf(path) === 'module' ? '.ts' : own.toLowerCase();
  return compilerPath(path) + (ending === own ? '' : `.ts-with-alias${ending}`);
}

export class RunDisk {
  readonly recorder = new ReadRecorder();
  /** Counts the times that a source was read again, and had changed. */
  edits = 0;
  readonly #given = new Map<string, Given>();
  readonly #adopted = new Set<WithReads<Declarations>>();

  constructor(
    private readonly configPath: string | undefined,
    private readonly declarationsOf: (origin: OutputOrigin) => WithReads<Declarations>,
  ) {}

  /** What the compiler was last given for a source file. */
  given(name: string): Given | undefined {
    return this.#given.get(name);
  }

  #originOf(path: string): OutputOrigin | undefined {
    if (!isDeclaration(path)) return undefined;
    // JSON would turn an undefined argument into null.
    return this.recorder.ask('origin', path, this.configPath ?? '');
  }

  #declarationFrom(origin: OutputOrigin): string | undefined {
    const declarations = this.declarationsOf(origin);
    if (!this.#adopted.has(declarations)) this.recorder.adopt(declarations.reads);
    this.#adopted.add(declarations);
    return declarations.value[compilerPath(origin.source)];
  }

  readonly readFile = (name: string): string | undefined => {
    const path = name.replace(ALIAS, '');
    const origin = this.#originOf(path);
    if (origin) return this.#declarationFrom(origin);
    const source = this.recorder.ask('text', path);
    if (source === undefined || !isExpandable(path)) return source;
    const expansion = Expansion.of(source, path, { shape: 'plain' });
    if (source !== (this.#given.get(name)?.source ?? source)) this.edits++;
    this.#given.set(name, { source, expansion });
    return expansion?.code ?? source;
  };

  readonly fileExists = (path: string): boolean =>
    ALIAS.test(path) || this.recorder.ask('isFile', path) || !!this.#originOf(path);

  /** A build may create any folder outside `node_modules`. A yes only makes the compiler look inside. */
  readonly directoryExists = (path: string): boolean =>
    this.recorder.ask('isFolder', path) || !isInstalled(`${this.realpath(path)}/`);

  readonly getDirectories = (path: string): string[] =>
    this.recorder.ask('entries', path).directories;

  readonly realpath = (path: string): string => compilerPath(this.recorder.ask('realPath', path));
}
