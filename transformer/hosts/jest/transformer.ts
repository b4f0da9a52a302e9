// `ts-with/jest`: ts-jest, with ts-patch as its compiler and this package as a plugin.
import type * as TsJest from 'ts-jest';
import type ts from 'typescript';
import { findTypeScript, requirePeer, resolvePeer } from '../../peers';
import { UserError } from '../../UserError';
import { fingerprint } from '../../version';
import { restoreOutput } from '../../mapping/outputMaps';
import { expandToRun } from '../expandToRun';
import { ENTRY, entryOf, isOurs, pluginsOf } from '../pluginEntry';

const FEATURE = "The Jest preset 'ts-with'";

function loadTsJest(): typeof TsJest {
  const typescript = findTypeScript();
  if (typescript?.isNative) {
    throw new UserError(
      `${FEATURE} needs TypeScript 5.9 or 6, as ts-jest does, and this project has ${typescript.version}. ` +
        "Test with Vitest and 'ts-with/vite', or run Jest on the output of 'ts-with build'.",
    );
  }
  requirePeer('typescript/package.json', FEATURE);
  requirePeer('ts-patch/package.json', FEATURE);
  return requirePeer('ts-jest', FEATURE);
}

/** The preset works whether or not tsconfig.json names the plugin. */
function addPlugin(options: ts.CompilerOptions): void {
  const listed = pluginsOf(options);
  const own = { ...ENTRY, ...entryOf(options), transform: require.resolve('../../index') };
  options.plugins = [
    own,
    ...listed.filter((entry) => !isOurs(entry)),
  ] as unknown as ts.PluginImport[];
}

/** Under `isolatedModules` with a Node module kind, ts-jest passes over its `compiler` option. */
function expandFirst(compiler: TsJest.CompilerInstance): void {
  const compile = compiler.getCompiledOutput.bind(compiler);
  compiler.getCompiledOutput = (source, fileName, options) => {
    const expansion = expandToRun(source, fileName);
    if (!expansion) return compile(source, fileName, options);
    const output = compile(expansion.code, fileName, options);
    return { ...output, code: restoreOutput(fileName, output.code, () => [expansion]) };
  };
}

class Transformer extends loadTsJest().TsJestTransformer {
  protected override _createCompiler(
    configSet: TsJest.ConfigSet,
    cache: Map<string, string>,
  ): void {
    addPlugin(configSet.parsedTsConfig.options as ts.CompilerOptions);
    super._createCompiler(configSet, cache);
    if (configSet.isolatedModules) expandFirst(this._compiler);
  }

  override getCacheKey(...args: Parameters<TsJest.TsJestTransformer['getCacheKey']>): string {
    return `${super.getCacheKey(...args)}${fingerprint().slice(0, 16)}`;
  }
}

function createTransformer(options?: TsJest.TsJestTransformerOptions): TsJest.TsJestTransformer {
  return new Transformer({
    compiler: resolvePeer('ts-patch/compiler'),
    // It only takes effect for files that Jest itself loads as ES modules.
    useESM: true,
    // Under `nodenext`, ts-jest asks for `isolatedModules`, which would turn type errors off.
    diagnostics: { ignoreCodes: [151002] },
    ...options,
  });
}

export = { createTransformer };
