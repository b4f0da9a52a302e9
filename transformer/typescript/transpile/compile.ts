// Turns a TypeScript file into the module that Node would load from its build.
import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';
import { formatOf, type Format } from '../../core/endings';
import { readText, warnOfEncoding } from '../../project/files';
import { requireTypeScript, type InstalledTypeScript } from '../../project/peers';
import { COMPILERS, warnOfOldTypeScript } from '../../project/supported';
import { packageOf, projectOf } from '../../project/projectOf';
import { Cache } from './cache/Cache';
import type { Emitter } from './Emitter';
import { formatWritten } from './runOptions';

export interface Compiled {
  readonly format: Format;
  readonly code: string;
}

const COMMON_JS_NAMES = /(?<![.\w$])(?:require[(.]|module\.exports|__dirname|__filename)/;

interface Tools {
  readonly typescript: InstalledTypeScript;
  readonly cache: Cache<Compiled> | undefined;
  /** Loading a compiler takes most of a short run, so it waits for a file that is not cached. */
  emitter?: Emitter;
}

const projects = new Map<string | undefined, Tools>();

function toolsFor(path: string, configPath: string | undefined): Tools {
  if (!projects.has(configPath)) {
    const feature = 'Running a TypeScript file';
    const typescript = requireTypeScript(feature, dirname(path), `<7 || ${COMPILERS}`);
    warnOfOldTypeScript(typescript.version);
    projects.set(configPath, { typescript, cache: Cache.beside(typescript) });
  }
  return projects.get(configPath)!;
}

export function declaredFormat(path: string): Format | undefined {
  const type = formatOf(path) ?? packageOf(path)?.manifest.type;
  return type === 'module' || type === 'commonjs' ? type : undefined;
}

/** `import`, `export`, top-level `await` and `import.meta` do not. */
function runsAsCommonJs(code: string): boolean {
  try {
    compileFunction(code.replace(/^#!/, '//'));
    return true;
  } catch {
    return false;
  }
}

function emit(emitter: Emitter, path: string, source: string, forced?: Format): Compiled {
  const declared = declaredFormat(path);
  const as = (format: Format): Compiled => ({
    format,
    code: emitter.emit(path, source, format, declared ?? 'commonjs'),
  });
  const settled = forced ?? declared;
  if (settled) return as(settled);

  // Node goes by the syntax of the output. Where no ES module is written, or it could not run,
  // CommonJS is the more forgiving.
  const { options, typescript } = emitter;
  const writesModules = !options.noEmit && formatWritten(options, typescript.version) === 'module';
  const first = as(writesModules && !COMMON_JS_NAMES.test(source) ? 'module' : 'commonjs');
  if (runsAsCommonJs(first.code)) return { ...first, format: 'commonjs' };
  return first.format === 'module' ? first : as('module');
}

/** @param forced For a loader that can run only that format. */
export function compile(path: string, forced?: Format): Compiled {
  const source = readText(path);
  warnOfEncoding(path, source);
  const configPath = projectOf(path)?.path;
  const tools = toolsFor(path, configPath);
  const slot = [path, forced];
  // Node's version decides what `runsAsCommonJs`.
  const inputs = [source, configPath, declaredFormat(path), process.version];
  const cached = tools.cache?.get(slot, inputs);
  if (cached) return cached;

  const { Emitter } = require('./Emitter') as typeof import('./Emitter');
  const emitter = (tools.emitter ??= new Emitter(tools.typescript, configPath));
  const compiled = emit(emitter, path, source, forced);
  const testimony = emitter.testimonyFor(path, source);
  if (testimony) tools.cache?.set(slot, inputs, testimony, compiled);
  return compiled;
}
