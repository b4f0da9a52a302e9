import { defaultExport } from '../../project/defaultExport';
import { warnOfVersion } from '../../project/supported';
import { rollupPlugin } from './rollupPlugin';

/** Rolldown gives the version of Rollup that it follows. */
function options(this: { meta?: { rollupVersion?: string } }): void {
  warnOfVersion('ts-with/rollup', 'rollup', this.meta?.rollupVersion);
}

export = defaultExport((): { readonly name: string } => Object.assign(rollupPlugin(), { options }));
