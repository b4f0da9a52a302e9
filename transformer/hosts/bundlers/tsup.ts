// `ts-with/tsup`: the esbuild plugin, and a guard on the declarations.
import { findUp } from '../../project/files';
import { UserError } from '../../core/UserError';
import { defaultExport } from '../../project/defaultExport';
import { isPatched } from '../../typescript/patched/patchOnLoad';
import { requireEntry } from './declarations';
import { esbuildPlugin } from './esbuildPlugin';

interface Options {
  esbuildPlugins?: { name: string }[];
  readonly dts?: unknown;
  readonly experimentalDts?: unknown;
  readonly tsconfig?: string;
}

function buildStart(this: { options: Options }): void {
  const { options } = this;
  const others = options.esbuildPlugins?.filter(({ name }) => name !== 'ts-with') ?? [];
  options.esbuildPlugins = [esbuildPlugin(), ...others];
  if (!options.dts && !options.experimentalDts) return;
  requireEntry('tsup', options.tsconfig ?? findUp(process.cwd(), 'tsconfig.json'));
  // They are made in a thread, which only the way that tsup is started can reach.
  if (!isPatched())
    throw new UserError(
      "tsup would write wrong declarations for with-blocks. Run it as 'ts-with exec tsup'.",
    );
}

export = defaultExport((): { name: string; buildStart: () => void } => ({
  name: 'ts-with',
  buildStart,
}));
