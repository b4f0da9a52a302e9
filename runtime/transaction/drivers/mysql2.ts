import { isFunction, type Probe } from '../../protocol/guards.js';
import type { Callable } from '../../protocol/types.js';
import type { State } from '../dialects/Dialect.js';
import { override } from '../override.js';
import { has } from '../recognize.js';
import type { Driver } from './Driver.js';

/** What the server answers to a statement that gives no rows. */
interface Header {
  readonly serverStatus: number;
}

/** A connection of the callback API, which is also beneath the promise API and other libraries. */
export interface Mysql2Connection {
  readonly promise: unknown;
  readonly beginTransaction: unknown;
  query(text: string, callback: (error: Error | null, header: Header) => void): unknown;
  on(event: 'error', listener: (error: Error) => void): unknown;
  off(event: 'error', listener: (error: Error) => void): unknown;
  destroy(): void;
}

export const isMysql2Connection = (value: unknown): value is Mysql2Connection =>
  has<Mysql2Connection>(value, 'promise', 'beginTransaction');

const IN_TRANSACTION = 1;

const stateOf = (header: Header): State =>
  header.serverStatus & IN_TRANSACTION ? 'open' : 'ended';

/** Asks with a statement that does nothing. */
export function askState(query: Mysql2Connection['query']): Promise<State> {
  return new Promise((resolve, reject) => {
    query('DO 0', (error, header) => (error ? reject(error) : resolve(stateOf(header))));
  });
}

/**
 * It sees each reply by standing in front of `query` and `execute`, since mysql2 has no event for
 * them. Without that, the statements after a deadlock that the body catches commit one by one, and
 * each block takes one more round trip to find out.
 */
export class Mysql2Driver implements Driver {
  onEnded: Driver['onEnded'];
  readonly #connection: Mysql2Connection;
  readonly #query: Mysql2Connection['query'];
  readonly #restorers: (() => void)[];
  /** As of the last reply, if that told. */
  #state: State | undefined = 'open';
  /** Statements whose reply has not been seen. One that is read as a stream never is. */
  #unseen = 0;
  #dropped: Error | undefined;

  /** The connection must be in a transaction. */
  constructor(connection: Mysql2Connection) {
    this.#connection = connection;
    this.#query = connection.query.bind(connection);
    this.#restorers = ['query', 'execute'].map((name) =>
      override(connection, name, (original, args) => this.#send(original, args)),
    );
    connection.on('error', this.#onDropped);
  }

  readonly #onDropped = (error: Error): void => {
    this.#dropped ??= error;
  };

  #send(original: Callable, args: unknown[]): unknown {
    const callback = args.at(-1);
    this.#unseen++;
    if (!isFunction(callback)) return original(...args);
    return original(...args.slice(0, -1), (error: Probe, result: unknown, fields: unknown) => {
      this.#unseen--;
      if (error) return this.#onFailure(error, () => callback(error));
      this.#onResult(result, fields);
      callback(error, result, fields);
    });
  }

  #onResult(result: unknown, fields: unknown): void {
    if (!Array.isArray(fields)) {
      this.#state = stateOf(result as Header);
      if (this.#state === 'ended') this.onEnded?.();
    } else if (fields.some((field) => !field || Array.isArray(field))) {
      // Several results, as from a procedure. The rows of a single query change nothing.
      this.#state = undefined;
    }
  }

  #onFailure(error: NonNullable<Probe>, tellSender: () => void): void {
    this.#state = undefined;
    // Without a state it is not the server's answer, and asking would wait as the statement did.
    if (!error.sqlState || !this.onEnded) return tellSender();
    // Which errors end a transaction depends on the server and its settings, so it is asked.
    this.#query('DO 0', (failure, header) => {
      if (!failure) this.#state = stateOf(header);
      if (this.#state === 'ended' && this.onEnded?.(error)) {
        this.#connection.query('BEGIN', () => {});
      }
      tellSender();
    });
  }

  async state(): Promise<State> {
    if (this.#dropped) throw this.#dropped;
    return this.#state && this.#unseen === 0 ? this.#state : askState(this.#query);
  }

  async discard(): Promise<void> {
    this.#connection.destroy();
  }

  close(): void {
    for (const restore of this.#restorers.splice(0)) restore();
    this.#connection.off('error', this.#onDropped);
  }
}
