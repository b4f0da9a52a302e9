import { wrongArgument } from '../protocol/arguments.js';
import { perEntry } from '../protocol/perEntry.js';
import type { ExitArguments } from '../protocol/types.js';
import { resolve } from './resolve.js';
import { extend, tableOf, type Operator, type Table } from './table.js';
import { toFunction } from './toFunction.js';

/** A compiled expression: one argument for each of `Names`. */
export type Compiled<Value = number, Names extends readonly string[] = readonly ['x']> = (
  ...args: { -readonly [I in keyof Names]: unknown }
) => Value;

/** What a block on an {@link OperatorContext} binds. */
export interface OperatorScope<Value = number> {
  /** Compiles `expression`, whose parameter is `x` unless others are named. Only in the block. */
  compile<const Names extends readonly string[] = readonly ['x']>(
    expression: string,
    parameters?: Names,
  ): Compiled<Value, Names>;
}

type Base<Value> = OperatorContext<Value> | OperatorScope<Value>;

// Contexts and scopes hold a function that returns their table under this key. It is a registered
// symbol so that a context from the CommonJS copy of this module can extend one from the ESM copy.
const TABLE = Symbol.for('ts-with.operatorTable');
const NOT_OPERATORS = ['constructor', '__enter__', '__exit__'];

function tableReader(holder: unknown): () => Table {
  const read = (holder as { [TABLE]?: () => Table } | null)?.[TABLE];
  if (read) return read;
  throw new TypeError(
    'operators(): a context can extend only another context, or the value that one binds',
  );
}

/** The methods and function fields that subclasses have added; the most derived comes last. */
function methodsOf(object: object): [string, unknown][] {
  if (object === OperatorContext.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(object))
    .filter(([key, { value }]) => typeof value === 'function' && !NOT_OPERATORS.includes(key))
    .map(([key, { value }]): [string, unknown] => [key, value]);
  return [...methodsOf(Object.getPrototypeOf(object) as object), ...own];
}

const registerCleanUp = new WeakMap<object, (cleanUp: () => void) => void>();

/**
 * A set of operators, and a manager whose block can compile expressions against them. The methods
 * of a subclass are its operators. `Value` is what its compiled functions return.
 */
export class OperatorContext<Value = number> {
  /** `base` is a context, or a block's bound value, whose operators this one inherits. */
  constructor(base?: Base<Value>) {
    const inherited = base === undefined ? undefined : tableReader(base)();
    Object.defineProperty(this, TABLE, {
      value: (): Table => extend(inherited, tableOf(methodsOf(this), this)),
      configurable: true,
    });
    registerCleanUp.set(this, perEntry(this));
  }

  __enter__(): OperatorScope<Value> {
    let table: Table | undefined = tableReader(this)();
    const current = (): Table => {
      if (table) return table;
      throw new Error('The block of these operators has ended; call compile() inside it');
    };
    registerCleanUp.get(this)!(() => (table = undefined));
    const compile = (expression: string, parameters: readonly string[] = ['x']): Operator =>
      toFunction(resolve(expression, parameters, current()), parameters.length, current());
    return Object.defineProperty({ compile }, TABLE, { value: current }) as OperatorScope<Value>;
  }

  /** For a subclass to override. The bound value stops compiling whether or not it does. */
  __exit__(...outcome: ExitArguments): void;
  __exit__(): void {}
}

/** A context whose operators are the properties of `definitions`, over those of `base`. */
export function operators<Value = number>(
  definitions: Readonly<Record<string, Operator>>,
  base?: Base<Value>,
): OperatorContext<Value> {
  if (typeof definitions !== 'object' || definitions === null) {
    throw wrongArgument('operators', 'the first argument', 'an object of functions', definitions);
  }
  const inherited = base === undefined ? undefined : tableReader(base)();
  return contextOf(extend(inherited, tableOf(Object.entries(definitions), definitions)));
}

export function contextOf<Value>(table: Table): OperatorContext<Value> {
  return Object.defineProperty(new OperatorContext<Value>(), TABLE, { value: () => table });
}

/** The default context: JavaScript's arithmetic, and the registered atomic operations. */
export const numbers: OperatorContext = /* @__PURE__ */ contextOf(/* @__PURE__ */ new Map());
