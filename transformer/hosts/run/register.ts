// `node --import ts-with/register file.ts`
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { isMainThread, MessageChannel, parentPort } from 'node:worker_threads';
import { NODE_HOOKS, satisfies } from '../../project/supported';
import { isUserError, UserError } from '../../core/UserError';
import { loadHook, resolve } from './hooks';
import { Ledger } from './older/Ledger';
import { hookLoading, hookResolving } from './older/requireHooks';
import { hasOtherLoader } from './otherLoaders';
import { followMain } from './sources';

/** Node would print a fault of the user's with our stack and a line of our source. */
function tellPlainly(error: unknown): void {
  const isCaught =
    process.listenerCount('uncaughtException') > 0 || process.hasUncaughtExceptionCaptureCallback();
  if (isCaught || !isUserError(error)) return;
  process.stderr.write(`ts-with: ${error.message}\n`);
  process.exit(1);
}

function hookNode(version: string): void {
  if (isMainThread) process.on('uncaughtExceptionMonitor', tellPlainly);
  process.setSourceMapsEnabled(true);
  const isAlone = !hasOtherLoader();
  // Yarn's Plug'n'Play resolves a `require` by itself, without asking Node's hooks.
  if (!isAlone || process.versions.pnp || !satisfies(version, NODE_HOOKS.whole)) hookResolving();
  if (satisfies(version, NODE_HOOKS.usable)) {
    const hooks = { resolve, load: loadHook(isAlone) };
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

// Node also runs what `--require` names in the thread of its hooks, where registering ends the process.
const isHooksThread = !isMainThread && !parentPort;

// Both accept Node's hooks, and may then run a file without them.
if (process.versions.deno) {
  throw new UserError("ts-with cannot load files in Deno. Run the output of 'ts-with build'.");
} else if (process.versions.bun) {
  require('./bun');
} else if (!isHooksThread) {
  hookNode(process.versions.node);
}
