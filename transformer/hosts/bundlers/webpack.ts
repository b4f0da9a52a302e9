import { createWebpackPlugin } from 'unplugin';
import { defaultExport, plugin } from './plugin';

export = defaultExport(createWebpackPlugin<undefined, false>(plugin));
