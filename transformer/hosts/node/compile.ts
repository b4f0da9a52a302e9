// Turns a TypeScript file into the module that Node would load from its build.
import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';
import { readText, warnOfEncoding } from '../../files';
import { requireTypeScript } from '../../peers';
import { COMPILERS, warnOfOldTypeScript } from '../../supported';
import { Emitter } from './Emitter';
import { packageOf, projectOf } from '../projectOf';
import { formatWritten, type Format } from './runOptions';

export interface Compiled {
  readonly format: Format;
  readonly code: string;
}

const COMMON_JS_NAMES = /(?<![.\w$])(?:require[(.]|module\.exports|__dirname|__filename)/;

const emitters = new Map<string | undefined, Emitter>();

function emitterFor(path: string): Emitter {
  const configPath = projectOf(path)?.path;
  if (!emitters.has(configPath)) {
    const feature = 'Running a TypeScript file';
    const typescript = requireTypeScript(feature, dirname(path), `<7 || ${COMPILERS}`);
    warnOfOldTypeScript(typescript.version);
    emitters.set(configPath, new Emitter(typescript, configPath));
  }
  return emitters.get(configPath)!;
}

export function declaredFormat(path: string): Format | undefined {
  if (/\.[cm]ts$/.test(path)) return path.endsWith('.mts') ? 'module' : 'commonjs';
  const type = packageOf(path)?.manifest.type;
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

/** @param forced For a loader that can run only that format. */
export function compile(path: string, forced?: Format): Compiled {
  const source = readText(path);
  warnOfEncoding(path, source);
  const emitter = emitterFor(path);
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
