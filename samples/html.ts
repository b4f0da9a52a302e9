// A generator manager writes the opening tag, lets the block run, and writes the closing tag.
import { contextmanager } from 'ts-with';

let depth = 0;

function print(text: string): void {
  console.log('  '.repeat(depth) + text);
}

const tag = contextmanager(function* (name: string) {
  print(`<${name}>`);
  depth++;
  try {
    yield;
  } finally {
    depth--;
    print(`</${name}>`);
  }
});

with (tag('nav'), tag('ul')) {
  for (const page of ['Home', 'About']) {
    with (tag('li')) <
      print(page);
    >
  }
}
