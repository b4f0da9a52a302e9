import {
  existsSync,
  fstatSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ExitStack } from 'ts-with';
import { chdir, opening, redirectStderr, redirectStdout, temporaryDirectory } from 'ts-with/node';
import { raise, thrownBy, tick } from './support';

const stack = new ExitStack();
let directory: string;
let path: string;

beforeEach(() => {
  directory = realpathSync(stack.enterContext(temporaryDirectory()));
  path = join(directory, 'file.txt');
});
afterEach(() => stack.close());

describe('opening', () => {
  test('opens on entry, and closes after an error', () => {
    const manager = opening(path, 'w');
    expect(existsSync(path)).toBe(false);
    const [file, fd] = thrownBy(() => {
      with (manager as file) raise([file, file.fd]);
    });
    expect(file.closed).toBe(true);
    expect(() => fstatSync(fd)).toThrow('EBADF');
    expect(() => file.read()).toThrow(`${path} is closed`);
  });

  test('writes, appends and reads text and bytes', () => {
    with (opening(path, 'w') as file) file.write('é');
    with (opening(path, 'a') as file) file.write(Uint8Array.of(33));
    with (opening(path) as file) expect([file.read(), file.read()]).toEqual(['é!', '']);
    with (opening(path) as file) expect([...file.readBytes()]).toEqual([0xc3, 0xa9, 33]);
  });

  test('reads lines with any end, across chunks and split characters', () => {
    const long = 'a' + '🙂'.repeat(40_000);
    writeFileSync(path, `${long}\r\n\nlast`);
    with (opening(path) as file) expect([...file.lines()]).toEqual([long, '', 'last']);
  });

  test('read goes on where lines stopped, and write refuses to guess', () => {
    writeFileSync(path, 'head\nrest\n');
    with (opening(path, 'r+') as file) {
      const [head] = file.lines();
      expect(() => file.write('x')).toThrow('read ahead');
      expect([head, file.read()]).toEqual(['head', 'rest\n']);
    }
  });

  test('may be closed early, and reports a missing file', () => {
    expect(() => opening(path).__enter__()).toThrow('ENOENT');
    with (opening(path, 'w') as file) {
      file.close();
      expect(file.closed).toBe(true);
    }
  });
});

describe('temporaryDirectory', () => {
  test('is removed with its contents, after an error too', () => {
    const made = thrownBy(() => {
      with (temporaryDirectory({ prefix: 'job-', parent: directory }) as inner) {
        mkdirSync(join(inner, 'a', 'b'), { recursive: true });
        raise(inner);
      }
    });
    expect([dirname(made), basename(made).slice(0, 4)]).toEqual([directory, 'job-']);
    expect(existsSync(made)).toBe(false);
  });

  test('stays inside its parent with an empty prefix, and may be removed early', () => {
    with (temporaryDirectory({ prefix: '', parent: directory }) as inner) {
      expect(dirname(inner)).toBe(directory);
      rmSync(inner, { recursive: true });
    }
  });

  test('tasks that share one manager each keep their own directory', async () => {
    const shared = temporaryDirectory({ parent: directory });
    async function task(ticks: number) {
      with (shared as inner) {
        while (ticks--) await tick();
        return existsSync(inner);
      }
    }
    expect(await Promise.all([task(1), task(3)])).toEqual([true, true]);
  });
});

test('chdir is reentrant, and changes back after an error', () => {
  const start = process.cwd();
  const up = chdir('..');
  mkdirSync(join(directory, 'a', 'b'), { recursive: true });
  const innermost = thrownBy(() => {
    with (chdir(join(directory, 'a', 'b')), up) {
      with (up) expect(process.cwd()).toBe(directory);
      raise(process.cwd());
    }
  });
  expect([innermost, process.cwd()]).toEqual([join(directory, 'a'), start]);
  expect(() => chdir(path).__enter__()).toThrow('ENOENT');
});

test("redirectStdout captures timers, wherever they began, under Jest's console", () => {
  console.time('before');
  with (redirectStdout() as output) {
    console.time('inside');
    console.timeLog('inside', 'halfway');
    console.timeEnd('inside');
    console.timeEnd('before');
    console.dirxml('xml');
    expect(output.text).toMatch(/^inside: .+ halfway\ninside: .+\nbefore: .+\nxml\n$/);
  }
});

describe.each([
  { redirect: redirectStdout, name: 'stdout', method: 'log' },
  { redirect: redirectStderr, name: 'stderr', method: 'error' },
] as const)('redirecting $name', ({ redirect, name, method }) => {
  const stream = process[name];
  const state = () => [Object.hasOwn(stream, 'write'), stream.write, stream.isTTY, console[method]];

  test('captures the stream and the console, and restores both after an error', () => {
    const before = state();
    const text = thrownBy(() => {
      with (redirect() as output) {
        stream.write('a ');
        console[method]('%d', 1, { b: 2 });
        raise(output.text);
      }
    });
    expect(text).toBe('a 1 { b: 2 }\n');
    expect(state()).toEqual(before);
  });

  test('decodes bytes for a text target, and calls back', async () => {
    with (redirect() as output) {
      stream.write(Uint8Array.of(0xc3));
      await new Promise((resolve) => stream.write('a9', 'hex', resolve));
      expect(output.text).toBe('é');
    }
  });

  test('gives a file the bytes unchanged', () => {
    with (opening(path, 'w') as file, redirect(file)) stream.write(Uint8Array.of(0xff));
    expect([...readFileSync(path)]).toEqual([0xff]);
  });

  test('a target that prints reaches the enclosing redirection', () => {
    const quoting = redirect({ write: (text: string) => stream.write(`> ${text}`) });
    with (redirect() as output) {
      with (quoting, quoting, redirect(stream)) stream.write('a');
      stream.write('b');
      expect(output.text).toBe('> > ab');
    }
  });

  test('is undone when overlapping tasks end in the order that they began', async () => {
    const before = state();
    async function task(ticks: number) {
      with (redirect() as output) {
        while (ticks--) await tick();
        stream.write('.');
        return output.text;
      }
    }
    expect(await Promise.all([task(1), task(3)])).toEqual(['', '..']);
    expect(state()).toEqual(before);
  });

  test('refuses a target without write', () => {
    expect(() => redirect('out.txt' as any)).toThrow('no write method');
  });
});
