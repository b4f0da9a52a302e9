// Next to no body, and a manager that the optimiser cannot take for a constant.
import { race } from './race';

class Guard {
  depth = 0;
  __enter__() {
    this.depth++;
    return this;
  }
  __exit__(..._outcome: unknown[]) {
    this.depth--;
  }
}

const guards = [new Guard(), new Guard()];

function block(steps: number) {
  const cells = new Int32Array(256);
  for (let i = 0; i < steps; i++) {
    with (guards[i & 1] as v) cells[i & 255] += v.depth;
  }
  return cells[0];
}

function hand(steps: number) {
  const cells = new Int32Array(256);
  for (let i = 0; i < steps; i++) {
    const guard = guards[i & 1];
    const v = guard.__enter__();
    try {
      cells[i & 255] += v.depth;
    } finally {
      guard.__exit__(null, null, null);
    }
  }
  return cells[0];
}

void race(2_000_000, { block, hand });
