// Random programs, and what they promise: that the rows of each scope that ended well are there.
import { failure, seeded } from './helpers.js';

export type Step =
  | { kind: 'insert'; id: number }
  | { kind: 'throw' }
  /** Something that goes wrong, by the name that the test gave it. */
  | { kind: 'trouble'; name: string; isCaught: boolean }
  | { kind: 'nest'; steps: Step[]; isCaught: boolean };

/** `PROGRAMS` and `SEED` make a longer or another run. */
export function programs(troubles: string[], mayNest = true) {
  const first = Number(process.env.SEED ?? 343);
  return Array.from({ length: Number(process.env.PROGRAMS ?? 40) }, (_, index) => {
    const seed = first * 10_000 + index;
    const random = seeded(seed);
    for (let i = 0; i < 3; i++) random();
    let ids = 0;
    const step = (depth: number): Step => {
      const roll = random();
      if (roll < 0.45) return { kind: 'insert', id: ++ids };
      if (roll < 0.7 && depth < 3 && mayNest) {
        const steps = sequence(depth + 1);
        return { kind: 'nest', steps, isCaught: random() < 0.8 };
      }
      if (roll < 0.77) return { kind: 'throw' };
      const name = troubles[Math.floor(random() * troubles.length)];
      return { kind: 'trouble', name, isCaught: random() < 0.5 };
    };
    const sequence = (depth: number): Step[] => [
      { kind: 'insert', id: ++ids },
      ...Array.from({ length: 1 + Math.floor(random() * 3) }, () => step(depth)),
    ];
    return { seed, steps: sequence(0) };
  });
}

/** How a program's steps are carried out. */
export interface Machine {
  insert(tx: any, id: number): any;
  trouble(tx: any, name: string): any;
  nest(tx: any, body: (tx: any) => any): any;
}

/** What one run of a program has done. */
export class Run {
  /** The rows that are there if the transaction commits. */
  promised: number[] = [];
  /** The troubles that it has met, in order. One that the program caught on the spot is marked so. */
  met: string[] = [];

  constructor(readonly machine: Machine) {}

  /** Yields whatever is to be awaited, so that the synchronous drivers can run it too. */
  *#steps(steps: Step[], tx: any, drive: (steps: Generator) => unknown): Generator {
    for (const step of steps) {
      const kept = this.promised.length;
      try {
        if (step.kind === 'throw') throw failure;
        if (step.kind === 'insert') {
          yield this.machine.insert(tx, step.id);
          this.promised.push(step.id);
        } else if (step.kind === 'trouble') {
          this.met.push(step.isCaught ? `caught ${step.name}` : step.name);
          yield this.machine.trouble(tx, step.name);
        } else {
          yield this.machine.nest(tx, (inner) => drive(this.#steps(step.steps, inner, drive)));
        }
      } catch (error) {
        if (!('isCaught' in step && step.isCaught)) throw error;
        this.promised.length = kept;
      }
    }
  }

  sync(steps: Step[], tx: any) {
    const drive = (generator: Generator) => void [...generator];
    drive(this.#steps(steps, tx, drive));
  }

  async async(steps: Step[], tx: any) {
    const drive = async (generator: Generator) => {
      for (let next = generator.next(); !next.done;) {
        next = await Promise.resolve(next.value).then(
          () => generator.next(),
          (error) => generator.throw(error),
        );
      }
    };
    await drive(this.#steps(steps, tx, drive));
  }
}
