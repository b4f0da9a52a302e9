import type { PluginBuild } from 'esbuild';
import { defaultExport } from '../../project/defaultExport';
import { runningVersionOf } from '../../project/peers';
import { warnOfVersion } from '../../project/supported';
import { esbuildPlugin } from './esbuildPlugin';

function setup(build: PluginBuild): void {
  const { esbuild } = build as Partial<PluginBuild>;
  warnOfVersion('ts-with/esbuild', 'esbuild', esbuild?.version ?? runningVersionOf('esbuild'));
  esbuildPlugin().setup(build);
}

export = defaultExport(() => ({ ...esbuildPlugin(), setup: setup as (build: unknown) => void }));
