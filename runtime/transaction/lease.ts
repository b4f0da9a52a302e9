import { isFunction, type Probe } from '../protocol/guards.js';
import { handleHasEnded } from './errors.js';
import type { Scope } from './Source.js';

/** A view of a pooled connection that stops working when its block ends. */
export interface Lease<Client> {
  readonly handle: Client;
  readonly end: () => void;
}

/**
 * A pool gives the same connection to one task after another, so a query that is late would join
 * another task's transaction.
 *
 * @param members Those that reach the server. They are refused once the lease has ended.
 * @param release What `handle.release()` does, in place of giving the connection back at once.
 */
export function lease<Client extends object>(
  client: Client,
  members: readonly string[],
  release: () => void = () => {},
): Lease<Client> {
  let hasEnded = false;

  const handle = new Proxy(client, {
    get(target, key) {
      const member: unknown = Reflect.get(target, key);
      const isGuarded = typeof key === 'string' && members.includes(key);
      if (!isFunction(member)) {
        if (isGuarded && hasEnded) throw handleHasEnded();
        return member;
      }
      if (key === 'release' || key === Symbol.asyncDispose) return release;
      if (!isGuarded) return member;
      return (...args: unknown[]) => (hasEnded ? refuse(args) : member.apply(target, args));
    },
    apply: (target, self, args: unknown[]): unknown =>
      hasEnded ? refuse(args) : Reflect.apply(target as () => unknown, self, args),
  });

  return {
    handle,
    end() {
      hasEnded = true;
    },
  };
}

function refuse(args: unknown[]): Promise<never> {
  // With a callback or a cursor, nobody would look at a promise.
  const wantsPromise = !isFunction(args.at(-1)) && !isFunction((args[0] as Probe)?.submit);
  if (wantsPromise) return Promise.reject(handleHasEnded());
  throw handleHasEnded();
}

/** `scope` with a lease for its handle, for a library whose older versions accept a late query. */
export function leased<Handle extends object>(
  scope: Scope<Handle>,
  members: readonly string[],
): Scope<Handle> {
  const { handle, end } = lease(scope.handle, members);
  return {
    ...scope,
    handle,
    commit: () => scope.commit().finally(end),
    rollback: (reason) => scope.rollback(reason).finally(end),
  };
}
