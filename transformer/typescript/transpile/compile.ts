// Turns a TypeScript file into the module that Node would load from its build.
import { formatOf, type Format } from '../../core/endings';
import { readText, warnOfEncoding } from '../../project/files';
import type { InstalledTypeScript } from '../../project/compilers';
import { packageOf } from '../../project/projectOf';
import { mentionsCommonJs, needsCommonJs, runsAsCommonJs } from './commonJs';
import type { Emitter } from './Emitter';
import { builderOf } from './references';
import { formatWritten } from './runOptions';
import { toolsFor } from './tools';

export interface Compiled {
  readonly format: Format;
  readonly code: string;
}

/** By the paths of their configurations. */
const emitters = new Map<string | undefined, Emitter>();

/** Loading a compiler takes most of a short run, so it waits for a file that is not cached. */
function emitterFor(typescript: InstalledTypeScript, configPath: string | undefined): Emitter {
  const { Emitter } = require('./Emitter') as typeof import('./Emitter');
  if (!emitters.has(configPath)) emitters.set(configPath, new Emitter(typescript, configPath));
  return emitters.get(configPath)!;
}

export function declaredFormat(path: string): Format | undefined {
  const type = formatOf(path) ?? packageOf(path)?.manifest.type;
  return type === 'module' || type === 'commonjs' ? type : undefined;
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
  const isModule =
    writesModules && !(mentionsCommonJs(source) && needsCommonJs(emitter.withoutTypes(path)));
  const first = as(isModule ? 'module' : 'commonjs');
  if (runsAsCommonJs(first.code)) return { ...first, format: 'commonjs' };
  return first.format === 'module' ? first : as('module');
}

/** @param forced For a loader that can run only that format. */
export function compile(path: string, forced?: Format): Compiled {
  const source = readText(path);
  warnOfEncoding(path, source);
  const configPath = builderOf(path)?.path;
  const { typescript, cache } = toolsFor(path, configPath);
  const slot = [path, forced];
  // Node's version decides what `runsAsCommonJs`.
  const inputs = [source, configPath, declaredFormat(path), process.version];
  const cached = cache?.get<Compiled>(slot, inputs);
  if (cached) return cached.value;

  const emitter = emitterFor(typescript, configPath);
  const value = emit(emitter, path, source, forced);
  cache?.set(slot, inputs, { value, reads: emitter.readsFor(path, source) });
  return value;
}
