import { createRollupPlugin } from 'unplugin';
import { defaultExport, plugin } from './plugin';

export = defaultExport(createRollupPlugin<undefined, false>(plugin));
