// Random programs against a model of the PEP that uses completion records, and no try statement.
import '../../../support/shortStacks';
import fc from 'fast-check';
import { evaluateEjected } from '../../../support/ejected';
import { actual, prepare, programsWith } from '../../../support/randomPrograms';

function expected(program) {
  const events: unknown[] = [];
  const NORMAL = { type: 'normal', value: undefined };
  const threw = (value) => ({ type: 'throw', value });

  function sequence(body) {
    for (const node of body) {
      const completion = step(node);
      if (completion !== NORMAL) return completion;
    }
    return NORMAL;
  }

  function block([first, ...rest], body) {
    if (!first) return sequence(body);
    const { id, enter, exit } = first;
    const isManager = first.protocol !== 'dispose';
    if (isManager) events.push(`enter ${id}`);
    if (isManager && enter === 'throw') return threw(`enter ${id};`);
    const inner =
      isManager && enter === 'unbindable' ? threw('TypeError;') : block(rest as any, body);
    const inFlight = inner.type === 'throw' ? inner.value : '';
    events.push(`exit ${id} ${isManager ? inFlight : ''}`);
    if (exit === 'throw') return threw(`exit ${id};${inFlight}`);
    return inFlight && isManager && exit === 'swallow' ? NORMAL : inner;
  }

  function step({ kind, id, body, items }) {
    if (kind === 'with') return block(items, body);
    if (kind === 'throw') return threw(`body ${id};`);
    if (kind === 'log') return (events.push(id), NORMAL);
    if (kind === 'catch') {
      const inner = sequence(body);
      return inner.type === 'throw' ? (events.push(`caught ${inner.value}`), NORMAL) : inner;
    }
    if (kind !== 'loop') return { type: kind, value: id };
    for (let round = 0; round < 2; round++) {
      const inner = sequence(body);
      if (inner.type === 'break') break;
      if (inner.type === 'throw' || inner.type === 'return') return inner;
    }
    return NORMAL;
  }

  const { type, value } = sequence(program);
  return [...events, `${type === 'throw' ? 'threw' : 'returned'} ${value}`];
}

test.each([['sync'], ['async']])(
  'random %s programs do what the PEP says, ejected or not',
  async (mode) => {
    const property = fc.asyncProperty(programsWith(), async (body) => {
      const program = prepare([{ kind: 'loop', body }], mode === 'async');
      expect(await actual(program, mode === 'async')).toEqual(expected(program));
      expect(await actual(program, mode === 'async', evaluateEjected)).toEqual(expected(program));
    });
    await fc.assert(property, { seed: 343, numRuns: Number(process.env.MODEL_RUNS ?? 150) });
  },
);
