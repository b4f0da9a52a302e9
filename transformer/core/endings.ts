// What the ending of a file's name says about it. Nothing else decides that.

export type Format = 'module' | 'commonjs';

interface Kind {
  /** The endings that the compiler can give its JavaScript. */
  readonly scripts: readonly string[];
  readonly declaration: string;
  /** Where the ending overrules the options and package.json. */
  readonly format?: Format;
}

/** In the order in which the compiler tries them. */
const KINDS: Record<string, Kind> = {
  '.ts': { scripts: ['.js'], declaration: '.d.ts' },
  '.tsx': { scripts: ['.js', '.jsx'], declaration: '.d.ts' },
  '.mts': { scripts: ['.mjs'], declaration: '.d.mts', format: 'module' },
  '.cts': { scripts: ['.cjs'], declaration: '.d.cts', format: 'commonjs' },
};

export const SOURCE_ENDINGS: readonly string[] = Object.keys(KINDS);
const SCRIPT_ENDINGS = Object.values(KINDS).flatMap(({ scripts }) => scripts);
const BARE_ENDINGS = SOURCE_ENDINGS.map((ending) => ending.slice(1));

// For the tools that pick files themselves. These match declaration files too.
/** The text of a regular expression, without anchors. It needs no escaping in a string. */
export const SOURCE_PATTERN = `[.](${BARE_ENDINGS.join('|')})`;
export const SOURCE_NAME = new RegExp(`${SOURCE_PATTERN}$`);
export const SOURCE_GLOB = `*.{${BARE_ENDINGS.join(',')}}`;

/** The last ending, as it is spelt: `.ts` for `a.d.ts`, and nothing for `.git/HEAD`. */
export function endingOf(name: string): string {
  return /\.[^.\\/]*$/.exec(name)?.[0] ?? '';
}

export function withoutEnding(name: string): string {
  return name.slice(0, name.length - endingOf(name).length);
}

/** Node and the bundlers also run a file whose ending is in capitals. */
function kindOf(name: string): Kind | undefined {
  return KINDS[endingOf(name).toLowerCase()];
}

/** Whether the compiler takes it for TypeScript. */
export function isTypeScript(name: string): boolean {
  return SOURCE_NAME.test(name);
}

export function isJavaScript(name: string): boolean {
  return SCRIPT_ENDINGS.includes(endingOf(name));
}

export function isCode(name: string): boolean {
  return isTypeScript(name) || isJavaScript(name);
}

export function isJson(name: string): boolean {
  return endingOf(name) === '.json';
}

export function isSourceMap(name: string): boolean {
  return endingOf(name) === '.map';
}

/** `styles.d.css.ts` is one too. */
export function isDeclaration(name: string): boolean {
  return /\.d\.(?:[cm]?ts|[^\\/]+\.ts)$/i.test(name);
}

export function isInstalled(path: string): boolean {
  return /(?:^|[\\/])node_modules[\\/]/i.test(path);
}

/** JavaScript files, declaration files and `node_modules` are never touched. */
export function isExpandable(name: string): boolean {
  return !!kindOf(name) && !isDeclaration(name) && !isInstalled(name);
}

/** The name that bundlers and editors have for the syntax of a TypeScript file. */
export function syntaxOf(name: string): 'ts' | 'tsx' {
  return kindOf(name) === KINDS['.tsx'] ? 'tsx' : 'ts';
}

export function formatOf(name: string): Format | undefined {
  return kindOf(name)?.format;
}

/** The names of what the compiler can write for a TypeScript file, if it writes beside it. */
export function outputsOf(source: string): { scripts: string[]; declaration: string } {
  const { scripts, declaration } = kindOf(source)!;
  const stem = withoutEnding(source);
  return { scripts: scripts.map((ending) => stem + ending), declaration: stem + declaration };
}

/** The JavaScript file that a declaration file describes, if it lies beside it. */
export function scriptOf(declaration: string): string | undefined {
  const kind = Object.values(KINDS).find((one) => declaration.endsWith(one.declaration));
  return kind && declaration.slice(0, -kind.declaration.length) + kind.scripts[0]!;
}

/** The TypeScript files that an import of this JavaScript file can mean, in the compiler's order. */
export function sourcesOf(script: string): string[] {
  const ending = endingOf(script);
  // `a.jsx` also finds `a.ts`, after `a.tsx`.
  const found =
    ending === '.jsx'
      ? ['.tsx', '.ts']
      : SOURCE_ENDINGS.filter((one) => KINDS[one]!.scripts.includes(ending));
  return found.map((source) => withoutEnding(script) + source);
}
