// The package's `main`. tsserver ignores `exports`, so this is what `"name": "ts-with"` loads, and
// it must be a function. Any other resolver that ignores `exports` is looking for the runtime.
import type ts from 'typescript';
import * as runtime from '../../../runtime/index';

const factory: ts.server.PluginModuleFactory = ({ typescript }) => ({
  create(info) {
    // Not an import, so that the runtime's users neither load nor bundle the transformer.
    const { createService } = module.require('./createService') as typeof import('./createService');
    return createService(typescript, info);
  },
});

export = Object.assign(factory, runtime);
