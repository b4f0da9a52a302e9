import { race } from './race';

/** A copy of the one in race.ts. An import in the body changes what V8 inlines: a row of its own. */
function mix(hash: number, value: number) {
  return (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + value) | 0;
}

class Guard {
  depth = 0;
  __enter__() {
    this.depth++;
    return this;
  }
  __exit__(..._outcome: unknown[]) {
    this.depth--;
  }
  [Symbol.dispose]() {
    this.depth--;
  }
}

const guard = new Guard();

function block(steps: number) {
  let hash = 1;
  for (let i = 0; i < steps; i++) {
    with (guard as held) hash = mix(hash, held.depth);
  }
  return hash;
}

function hand(steps: number) {
  let hash = 1;
  for (let i = 0; i < steps; i++) {
    const held = guard.__enter__();
    try {
      hash = mix(hash, held.depth);
    } finally {
      guard.__exit__(null, null, null);
    }
  }
  return hash;
}

function using(steps: number) {
  let hash = 1;
  for (let i = 0; i < steps; i++) {
    using held = guard.__enter__();
    hash = mix(hash, held.depth);
  }
  return hash;
}

void race(1_000_000, { block, hand, using });
