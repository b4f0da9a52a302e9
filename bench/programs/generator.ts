import With, { contextmanager as libraryManager } from 'contextlib';
import { contextmanager } from 'ts-with';
import { mix, race } from './race';

const state = { depth: 0 };

function* guard(by: number) {
  state.depth += by;
  try {
    yield state;
  } finally {
    state.depth -= by;
  }
}

const guarded = contextmanager(guard);
const guardedByLibrary = libraryManager(guard);

function block(steps: number) {
  let hash = 1;
  for (let i = 0; i < steps; i++) {
    with (guarded(i) as held) hash = mix(hash, held.depth);
  }
  return hash;
}

function hand(steps: number) {
  let hash = 1;
  for (let i = 0; i < steps; i++) {
    const generator = guard(i);
    const held = generator.next().value!;
    try {
      hash = mix(hash, held.depth);
    } finally {
      generator.next();
    }
  }
  return hash;
}

function library(steps: number) {
  let hash = 1;
  for (let i = 0; i < steps; i++) {
    With(guardedByLibrary(i), (held) => void (hash = mix(hash, held.depth)));
  }
  return hash;
}

void race(300_000, { block, hand, library });
