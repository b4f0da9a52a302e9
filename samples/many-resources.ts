// An ExitStack holds as many files as there turn out to be.
import { readdirSync, writeFileSync } from 'node:fs';
import { ExitStack } from 'ts-with';
import { chdir, opening, temporaryDirectory, type OpenFile } from 'ts-with/node';

with (temporaryDirectory() as directory, chdir(directory)) {
  for (const name of ['one', 'two', 'three']) writeFileSync(`${name}.txt`, name);

  let files: OpenFile[];
  with (new ExitStack() as stack) <
    // If one fails to open, those before it are closed.
    files = readdirSync('.')
      .sort()
      .map((name) => stack.enterContext(opening(name)));
    console.log(files.map((file) => file.read()).join(' '));
  >
  console.log(`closed: ${files.filter((file) => file.closed).length} of ${files.length}`);
}
