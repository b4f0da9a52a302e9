import { mix, race } from './race';

class Guard {
  depth = 0;
  async __aenter__() {
    this.depth++;
    return this;
  }
  async __aexit__(..._outcome: unknown[]) {
    this.depth--;
  }
}

const guard = new Guard();

async function block(steps: number) {
  let hash = 1;
  for (let i = 0; i < steps; i++) {
    async with (guard as held) hash = mix(hash, held.depth);
  }
  return hash;
}

async function hand(steps: number) {
  let hash = 1;
  for (let i = 0; i < steps; i++) {
    const held = await guard.__aenter__();
    try {
      hash = mix(hash, held.depth);
    } finally {
      await guard.__aexit__(null, null, null);
    }
  }
  return hash;
}

void race(200_000, { block, hand });
