import { defaultExport } from '../../project/defaultExport';
import { rollupPlugin, type Plugin } from './rollupPlugin';

export = defaultExport((): Plugin => rollupPlugin());
