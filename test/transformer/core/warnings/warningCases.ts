// `/*!N*/` stands directly before each thing that must get warning N, and nothing else may get one.
import { PLUGIN, positionOf, tsconfig } from '../../../support/project';

export const SOURCE = `// Offsets after these count in UTF-16: é 🙂
const lock = { __enter__() {}, __exit__() {} };
const transaction = { async __aenter__() {}, async __aexit__() {} };
const insert = async () => 1;
const builder = { then(resolve: (rows: number) => void) { resolve(1); } };

export async function warned<P extends Promise<1>>(n: number, generic: P, maybe?: Promise<1>) {
  async with (transaction) <
    if (n === 1) return /*!343040*/insert();
    if (n === 2) with (lock) return /*!343040*/builder;
    if (n === 3) return /*!343040*/n > 2 ? insert() : 0;
    if (n === 4) return /*!343040*/[generic].at(0);
    if (n === 5) return /*!343040*/generic;
    return /*!343040*/maybe
  >
}

export function plain() {
  with (lock) { return /*!343040*/insert(); }
}

export async function unwarned<T>(n: number, loose: any, generic: T) {
  async with (transaction) {
    if (n === 1) return await insert();
    if (n === 2) return [loose, n, { then: 1 }][0];
    if (n === 3) return generic;
    if (n === 4) return () => { return insert(); };
    if (n === 5) return { then: 1 };
    // ts-with-ignore: the caller awaits it
    if (n === 6) return insert();
    if (n === 7) return insert(); // ts-with-ignore
    if (n === 8) return;
  }
  return insert();
}

export async function* awaitsByItself() {
  with (lock) return insert();
}

class Hopeful { __enter__() {} __exit__(_type: Function, _error: Error) {} }
class Later { async __aenter__() {} async __aexit__(_type: unknown, _error: unknown, _stack: string) {} }
class Careful { __enter__() {} __exit__<E>(_type: Function | null, _error: E, ..._rest: any[]) {} }
interface Overloaded { __enter__(): void; __exit__(type: Function): void; __exit__(type: null): void }

export async function exits(overloaded: Overloaded, loose: any) {
  with (new Careful(), /*!343041*/new Hopeful(), overloaded, loose) {}
  async with (/*!343041*/new Later(), /*!343041*/new Hopeful() as _) {}
}
`;

/** Each as `line:column code`. */
export const WARNINGS = [...SOURCE.matchAll(/\/\*!(\d+)\*\//g)].map(
  ({ 0: mark, 1: code, index }) => {
    const marked = `${SOURCE.slice(0, index + mark.length)}‸`;
    return `${positionOf(marked, '‸')} ${code}`;
  },
);

/** With every `await` that is offered. */
export const FIXED = SOURCE.replace(
  '*/n > 2 ? insert() : 0',
  '*/await (n > 2 ? insert() : 0)',
).replace(/(?<!{ return )\/\*!343040\*\/(?!await)/g, '$&await ');

export function configWith(entry = {}, options = {}) {
  return tsconfig({ types: [], plugins: [{ name: 'ts-with', ...PLUGIN, ...entry }], ...options });
}

export const found = (output: string, category: string) =>
  [
    ...output.matchAll(
      new RegExp(`main\\.ts[(:](\\d+)[,:](\\d+)(?:\\):| -) ${category} TS(\\d+)`, 'g'),
    ),
  ].map(([, line, column, code]) => `${line}:${column} ${code}`);
