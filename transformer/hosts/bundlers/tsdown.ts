// `ts-with/tsdown`: the Rolldown plugin, and right declarations.
import { existsSync } from 'node:fs';
import { isExpandable } from '../../core/endings';
import type { Names } from '../../core/expansion/names';
import type { ExpansionOptions } from '../../core/expansion/options';
import { idleCode } from '../../core/expansion/template';
import { readText } from '../../project/files';
import { findTypeScript } from '../../project/compilers';
import { readConfig } from '../../project/configs/readConfig';
import { defaultExport } from '../../project/defaultExport';
import { patchOnLoad } from '../../typescript/patched/patchOnLoad';
import { expansionOptions } from '../../project/pluginEntry';
import { COMPILERS, requireVersion } from '../../project/supported';
import { requireEntry } from './declarations';
import {
  loadHelpers,
  rollupPlugin,
  transformModule,
  type Context,
  type Plugin,
} from './rollupPlugin';
import { expandModule, withMap } from './transform';

interface Config {
  readonly cwd: string;
  readonly tsconfig: string | false;
  readonly dts: false | { tsgo?: object; tsconfig?: string };
  inputOptions?: object | ((given: Input, format: string, build: Build) => unknown);
}

interface Input {
  plugins?: unknown;
}

interface Build {
  readonly cjsDts: boolean;
}

/** The declarations for CommonJS come from a build of their own, which gets no user's plugins. */
function joinDeclarationBuild(config: Config, plugin: Plugin): void {
  const own = config.inputOptions;
  if (own && typeof own !== 'function') {
    config.inputOptions = { ...own, plugins: [plugin, (own as Input).plugins] };
    return;
  }
  config.inputOptions = (given: Input, format: string, build: Build): unknown => {
    if (build.cjsDts) given.plugins = [plugin, given.plugins];
    return own?.(given, format, build);
  };
}

function tsWith(): { readonly name: string } {
  /** Set where TypeScript 7 makes the declarations, which it does from what the bundler loads. */
  let checked: ExpansionOptions | undefined;
  /** The generated names of each module that was expanded for that compiler. */
  const typed = new Map<string, Names | undefined>();
  const plugin = rollupPlugin();
  return Object.assign(plugin, {
    tsdownConfigResolved(config: Config): void {
      const { cwd, tsconfig, dts } = config;
      const typescript = dts && findTypeScript(cwd);
      if (!dts || !typescript) return;
      const { isNative, version } = typescript;
      requireVersion('ts-with/tsdown', 'typescript', version, COMPILERS);
      const configPath = dts.tsconfig ?? tsconfig;
      if (!isNative) {
        requireEntry('tsdown', configPath);
        return patchOnLoad();
      }
      const options = (configPath && readConfig(configPath).compilerOptions) || {};
      checked = { ...expansionOptions(options, version), shape: 'typed', helpersFrom: undefined };
      dts.tsgo = { ...dts.tsgo, vfs: true };
      joinDeclarationBuild(config, plugin);
    },
    // The plugin that makes declarations takes its copy before any `transform` of a user's.
    transform(code: string, id: string) {
      const names = typed.get(id);
      if (!names) return undefined;
      // Spaces keep the map true.
      const blank = (idle: string): string => ' '.repeat(idle.length);
      return { code: code.replace(idleCode(names), blank), map: null };
    },
    load(this: Context, id: string) {
      if (id.startsWith('\0') || !isExpandable(id) || !existsSync(id)) return loadHelpers(id);
      if (!checked) return transformModule(this, readText(id), id);
      const expansion = expandModule(readText(id), id, checked);
      typed.set(id, expansion?.names);
      return expansion && withMap(expansion);
    },
  });
}

export = defaultExport(tsWith);
