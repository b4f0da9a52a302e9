// `ts-with/bun`: a plugin for `Bun.build`, which also installs itself when it is preloaded.
import { SOURCE_PATTERN, syntaxOf } from '../../core/endings';
import { readText } from '../../project/files';
import { defaultExport } from '../../project/defaultExport';
import { expandToRun } from '../../core/expandToRun';

interface Builder {
  /** Only `Bun.build` has it. */
  readonly config?: object;
  onLoad(
    options: { filter: RegExp },
    load: (args: { path: string }) => { contents: string; loader: 'ts' | 'tsx' } | undefined,
  ): void;
}

const OWN_SOURCE = new RegExp(String.raw`^(?!.*[\\/]node_modules[\\/]).*${SOURCE_PATTERN}$`);

function tsWith(): { name: string; setup(builder: Builder): void } {
  return {
    name: 'ts-with',
    setup(builder) {
      builder.onLoad({ filter: OWN_SOURCE }, ({ path }) => {
        const source = readText(path);
        // Bun reads no source map, but the expansion keeps every line in its place.
        const code = expandToRun(source, path)?.code;
        // At run time a plugin may not pass a file on.
        if (code === undefined && builder.config) return undefined;
        return { contents: code ?? source, loader: syntaxOf(path) };
      });
    },
  };
}

(globalThis as { Bun?: { plugin(plugin: object): void } }).Bun?.plugin(tsWith());

export = defaultExport(tsWith);
