// `node --import ts-with/register file.ts`
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { MessageChannel } from 'node:worker_threads';
import { NODE_HOOKS, satisfies } from '../../project/supported';
import { UserError } from '../../core/UserError';
import { load, loadFirst, resolve } from './hooks';
import { Ledger } from './older/Ledger';
import { hasOtherLoader, hookLoading, hookResolving } from './older/requireHooks';
import { followMain } from './sources';

function hookNode(version: string): void {
  process.setSourceMapsEnabled(true);
  const isAlone = !hasOtherLoader();
  // Yarn's Plug'n'Play resolves a `require` by itself, without asking Node's hooks.
  if (!isAlone || process.versions.pnp || !satisfies(version, NODE_HOOKS.whole)) hookResolving();
  if (satisfies(version, NODE_HOOKS.usable)) {
    const hooks = { resolve, load: isAlone ? load : loadFirst };
    (Module as unknown as { registerHooks(hooks: object): void }).registerHooks(hooks);
    if (!isAlone) hookLoading();
    return;
  }
  // Each thread must know the references of the main file, though only one of them compiles it.
  const main = process.argv[1];
  followMain(main);
  const { port1, port2 } = new MessageChannel();
  hookLoading(new Ledger(port1));
  const parentURL = pathToFileURL(__filename);
  const data = { port: port2, main };
  Module.register('./older/importHooks.js', { parentURL, data, transferList: [port2] });
}

// Both accept Node's hooks, and may then run a file without them.
if (process.versions.deno) {
  throw new UserError("ts-with cannot load files in Deno. Run the output of 'ts-with build'.");
} else if (process.versions.bun) {
  require('./bun');
} else {
  hookNode(process.versions.node);
}
