// A file is closed, and a temporary directory removed, however the block ends.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { opening, temporaryDirectory } from 'ts-with/node';

let path: string;

with (temporaryDirectory() as directory) {
  path = join(directory, 'shopping.txt');

  with (opening(path, 'w') as file) <
    file.write('apples\nbread\n');
  >

  with (opening(path) as file) {
    for (const line of file.lines()) console.log(`buy ${line}`);
  }
}

console.log(`still there: ${existsSync(path)}`);
