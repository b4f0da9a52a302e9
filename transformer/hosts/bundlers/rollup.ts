import { defaultExport } from '../defaultExport';
import { rollupPlugin, type Plugin } from './rollupPlugin';

export = defaultExport((): Plugin => rollupPlugin());
