import { createEsbuildPlugin } from 'unplugin';
import { defaultExport, plugin } from './plugin';

export = defaultExport(createEsbuildPlugin<undefined, false>(plugin));
