// Turns one TypeScript file into JavaScript with the project's own compiler. It checks no types.
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type ts from 'typescript';
import { toDiagnostic } from '../../expansion/expand';
import { restoreSourceMap, type SourceMap } from '../../expansion/sourceMap';
import { findUp, readText } from '../../files';
import type { Problem } from '../../syntax/block';
import { Lines } from '../../syntax/Lines';
import { inlineMap } from '../../mapping/outputMaps';
import { expandToRun, SourceError } from '../expandToRun';
import { loadTranspiler, type Transpiler } from './transpilers';

export type Format = 'commonjs' | 'module';

/** The values of TypeScript's enums, which are the same in 5.9, 6 and 7. */
const MODULE_KIND = { commonjs: 1, module: 200 };
const ES2022 = 9;
const JSX = { preserve: 1, reactJsx: 4 };

/** The options that bear on what the code does; the rest are about checking and output files. */
const KEPT_OPTIONS = [
  'alwaysStrict',
  'emitDecoratorMetadata',
  'experimentalDecorators',
  'jsxFactory',
  'jsxFragmentFactory',
  'jsxImportSource',
  'strict',
  'useDefineForClassFields',
];

let transpiler: Transpiler | undefined;
const configs = new Map<string | undefined, ts.CompilerOptions>([[undefined, {}]]);

function optionsFor(path: string, format: Format): ts.CompilerOptions {
  const configPath = findUp(dirname(path), 'tsconfig.json');
  if (!configs.has(configPath)) configs.set(configPath, transpiler!.readConfig(configPath!));
  const config = configs.get(configPath)!;
  const { target = ES2022, jsx = JSX.preserve, verbatimModuleSyntax } = config;
  return {
    ...Object.fromEntries(
      KEPT_OPTIONS.filter((name) => name in config).map((name) => [name, config[name]]),
    ),
    module: MODULE_KIND[format],
    // Node 20 runs neither decorators nor `using`.
    target: Math.min(target, ES2022),
    jsx: jsx === JSX.preserve ? JSX.reactJsx : jsx,
    verbatimModuleSyntax: format === 'module' && verbatimModuleSyntax === true,
    esModuleInterop: true,
    sourceMap: true,
  };
}

/** Runnable code, ending in an inline map to the user's text. */
export function transpile(path: string, format: Format): string {
  transpiler ??= loadTranspiler(dirname(path));
  const source = readText(path);
  const expansion = expandToRun(source, path);
  // The format is settled, and an ending of .mts or .cts would overrule it.
  const fileName = path.replace(/\.[cm]ts$/, '.ts');
  const output = transpiler.transpile(
    expansion?.code ?? source,
    fileName,
    optionsFor(path, format),
  );
  if (output.errors.length > 0) {
    const lines = new Lines(source);
    const restore = (error: Problem): Problem => ({
      ...error,
      ...expansion?.positions.toSource(error),
    });
    throw new SourceError(output.errors.map((error) => toDiagnostic(restore(error), path, lines)));
  }

  const restored = restoreSourceMap(JSON.parse(output.map) as SourceMap, [expansion]);
  const map = { ...restored, sources: [pathToFileURL(path).href], sourcesContent: [source] };
  return output.code.slice(0, output.code.lastIndexOf('//# sourceMappingURL=')) + inlineMap(map);
}
