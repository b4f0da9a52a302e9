// A manager that binds a file or the reason why there is none.
import { contextmanager, ExitStack } from 'ts-with';
import { opening, type OpenFile } from 'ts-with/node';

type Opened = [file: OpenFile, error: null] | [file: null, error: NodeJS.ErrnoException];

const tryOpening = contextmanager(function* (path: string): Generator<Opened> {
  with (new ExitStack() as stack) {
    let opened: Opened;
    // The yield is outside this try, which would otherwise catch the block's errors too.
    try {
      opened = [stack.enterContext(opening(path)), null];
    } catch (error) {
      opened = [null, error as NodeJS.ErrnoException];
    }
    yield opened;
  }
});

for (const path of [__filename, `${__filename}.missing`]) {
  with (tryOpening(path) as [file, error]) <
    if (error) console.log(`cannot open it: ${error.code}`);
    else console.log(`opened it; empty: ${file.read() === ''}`);
  >
}
