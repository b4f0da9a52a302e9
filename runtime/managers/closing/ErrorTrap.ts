import { hasMethods, type Probe } from '../../protocol/guards.js';
import { warn } from '../../protocol/host.js';
import type { Thrown } from '../../protocol/thrown.js';
import type { Emitter } from './Closer.js';

export const isEmitter = (thing: unknown): thing is Emitter =>
  hasMethods<Emitter>(thing, 'on', 'removeListener', 'listenerCount');

/** Listens for `error` events, which end the process if nobody does. */
export class ErrorTrap {
  /** The first that nobody else was listening for. */
  unheard: Thrown | undefined;
  readonly #emitter: Emitter;
  #warns = false;

  constructor(emitter: Emitter) {
    this.#emitter = emitter;
    // First in line, because a listener that was added with `once` is gone when it has run.
    if (emitter.prependListener) emitter.prependListener('error', this.#listener);
    else emitter.on('error', this.#listener);
  }

  readonly #listener = (error: unknown): void => {
    // That is how a stream ends when a loop over it is left early.
    if ((error as Probe)?.name === 'AbortError' || this.#emitter.listenerCount('error') > 1) return;
    if (this.#warns) warn('A resource failed after its closing() block', error);
    else this.unheard ??= { error };
  };

  /** From now on there is no block to throw from. */
  warnFromNowOn(): void {
    this.#warns = true;
  }

  remove(): void {
    this.#emitter.removeListener('error', this.#listener);
  }
}
