// `closing` and `aclosing` on real objects, under `node --test`. Whatever stays open keeps the process from
// ending, and an `error` event that nobody hears ends it. Both fail the test that runs it.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { EventEmitter, once } from 'node:events';
import {
  createReadStream,
  createWriteStream,
  opendirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { opendir } from 'node:fs/promises';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import * as net from 'node:net';
import { PerformanceObserver } from 'node:perf_hooks';
import { addAbortSignal, PassThrough, Readable, Writable } from 'node:stream';
import { describe, test } from 'node:test';
import { setImmediate as tick, setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { createGzip } from 'node:zlib';
import { Redis } from 'ioredis';
import { createClient } from 'redis';
import { interval } from 'rxjs';
import { aclosing, closing, timeout } from 'ts-with';
import { WebSocket, WebSocketServer } from 'ws';
import {
  errorOf,
  failure,
  ignore,
  rejectsWith,
  story,
} from '../databases/program/support/helpers.js';
import { Wire } from '../databases/program/support/Wire.js';

const host = '127.0.0.1';

/** Runs `body` in a block that then throws, and checks that this very error comes out. */
async function throwingIn(thing: unknown, body: (thing: any) => unknown = ignore) {
  const error = await errorOf(async () => {
    async with (aclosing(thing) as bound) {
      await body(bound);
      throw failure;
    }
  });
  assert.equal(error, failure);
}

async function listening<S extends net.Server>(server: S) {
  await once(server.listen(0, host), 'listening');
  return Object.assign(server, { port: (server.address() as net.AddressInfo).port });
}

const stalled = () => new Writable({ write() {} });

describe('after a throw, what tells its reader that the data is whole is aborted', () => {
  test('an HTTP request', async () => {
    async with (aclosing(listening(http.createServer())) as server) {
      const arrived = once(server, 'request');
      await throwingIn(
        http.request({ host, port: server.port, method: 'POST' }),
        async (request) => {
          request.write('half');
          await arrived;
        },
      );
      await assert.rejects((await arrived)[0].toArray(), /aborted|Premature/);
    }
  });

  test('an HTTP response', async () => {
    async with (aclosing(listening(http.createServer())) as server) {
      const answered = fetch(`http://${host}:${server.port}`);
      const [, response] = await once(server, 'request');
      await throwingIn(response, () => (response.write('half'), answered));
      await assert.rejects((await answered).text());
    }
  });

  test('an HTTP/2 request', async () => {
    async with (
      aclosing(listening(http2.createServer())) as server,
      aclosing(http2.connect(`http://${host}:${server.port}`)) as session,
    ) {
      const received = once(server, 'stream').then(([stream]) => [
        stream.toArray().then(
          () => 'whole',
          () => 'cut',
        ),
      ]);
      await throwingIn(
        session.request({ ':method': 'POST' }),
        (request) => (request.write('half'), received),
      );
      assert.equal(await (await received)[0], 'cut');
    }
  });

  test('a compressor', async () => {
    const gzip = createGzip();
    const output = assert.rejects(gzip.toArray(), /aborted/);
    await throwingIn(gzip, () => gzip.write('half'));
    await output;
  });

  test('any other writable, once what it was given has gone out', async () => {
    const seen: string[] = [];
    const stream = new Writable({
      write: (chunk, _encoding, done) => setImmediate(() => (seen.push(String(chunk)), done())),
      final: (done) => (seen.push('whole'), done()),
    });
    await throwingIn(stream, () => ['a', 'b'].forEach((text) => stream.write(text)));
    assert.deepEqual([seen, stream.destroyed], [['a', 'b'], true]);
  });

  test('a web stream, its writer, and a transform', async () => {
    const seen: string[] = [];
    const sink = () =>
      new WritableStream({
        close: () => void seen.push('whole'),
        abort: () => void seen.push('cut'),
      });
    for (const make of [sink, () => sink().getWriter()]) {
      await throwingIn(make());
      async with (aclosing(make())) {}
    }
    assert.deepEqual(seen, ['cut', 'whole', 'cut', 'whole']);
    const transform = new TransformStream();
    await throwingIn(transform);
    await assert.rejects(transform.readable.getReader().read(), failure);
  });

  test('unless a method is named', async () => {
    const gzip = createGzip();
    const output = gzip.toArray();
    await assert.rejects(async () => {
      async with (aclosing(gzip, 'end')) throw failure;
    }, failure);
    assert.ok((await output).length > 0);
  });
});

describe('it does not hang on', { concurrency: true }, () => {
  test('a writable that has stalled, after a throw', async () => {
    const stream = stalled();
    await throwingIn(stream, () => stream.write('a'));
    assert.equal(stream.destroyed, true);
    await throwingIn(
      new WritableStream({ write: () => new Promise(ignore) }).getWriter(),
      (writer) => void writer.write('a').catch(ignore),
    );
  });

  test('a writable that has stalled, under a timeout that ends in the body or after it', async () => {
    for (const bodyOutlastsIt of [false, true]) {
      const error = await errorOf(async () => {
        async with (timeout(20) as signal, aclosing(addAbortSignal(signal, stalled())) as stream) {
          stream.write('a');
          if (bodyOutlastsIt) await once(signal, 'abort');
        }
      });
      assert.equal(error?.name, 'TimeoutError');
    }
  });

  test('a socket whose peer does not read, after a throw; one that reads gets all', async () => {
    async with (aclosing(listening(net.createServer())) as server) {
      for (const reads of [false, true]) {
        const socket = net.connect(server.port, host);
        const [peer] = await once(server, 'connection');
        const received = reads ? peer.toArray() : peer.on('error', ignore);
        const data = Buffer.alloc(reads ? 1e5 : 5e7);
        await throwingIn(socket, () => socket.write(data));
        assert.equal(socket.destroyed, true);
        if (reads) assert.equal(Buffer.concat(await received).length, data.length);
        peer.destroy();
      }
    }
  });

  test('a transform that nobody reads yet, whose data is kept', async () => {
    const [stream, web] = [new PassThrough(), new TransformStream()];
    async with (aclosing(stream)) for (let i = 0; i < 10; i++) stream.write(Buffer.alloc(1e5));
    assert.equal(Buffer.concat(await stream.toArray()).length, 1e6);
    async with (aclosing(web)) {
      const writer = web.writable.getWriter();
      void writer.write('kept');
      writer.releaseLock();
    }
    assert.deepEqual(await Readable.fromWeb(web.readable as any, { objectMode: true }).toArray(), [
      'kept',
    ]);
  });

  test('a transform that is piped to a file that fails', async () => {
    await rejectsWith(async () => {
      async with (
        aclosing(createWriteStream('no/such/folder')) as file,
        aclosing(createGzip()) as gzip,
      ) {
        gzip.pipe(file);
        gzip.write('a');
      }
    }, /ENOENT/);
  });

  test('an emitter whose close returns it, emits "closed", or emits nothing', async () => {
    const log: string[] = [];
    class Chaining extends EventEmitter {
      close() {
        return log.push('chaining') && this;
      }
    }
    class PastTense extends EventEmitter {
      close() {
        setImmediate(() => log.push('closed') && this.emit('closed'));
      }
    }
    async with (aclosing(new PastTense()), aclosing(new Chaining())) {}
    assert.deepEqual(log, ['chaining', 'closed']);
  });

  test('a method that never ends, after a throw', async () => {
    const warned = once(process, 'warning');
    await throwingIn({ close: () => new Promise(ignore) });
    assert.match((await warned)[0].message, /closing still goes on/);
  });

  test('a server with an idle connection, which still answers a request that is under way', async () => {
    const [raw, web] = [await listening(net.createServer()), await listening(http.createServer())];
    let answered, idle: net.Socket;
    async with (aclosing(raw), aclosing(web)) {
      idle = net.connect(raw.port, host).resume();
      await once(raw, 'connection');
      answered = fetch(`http://${host}:${web.port}`).then((response) => response.text());
      const [, response] = await once(web, 'request');
      setTimeout(() => response.end('late'), 1500);
    }
    assert.equal(await answered, 'late');
    if (!idle!.closed) await once(idle!, 'close');
  });

  test('a server with a request that is never answered, after a throw', async () => {
    let refused;
    await throwingIn(listening(http.createServer()), async (server) => {
      refused = assert.rejects(fetch(`http://${host}:${server.port}`));
      await once(server, 'request');
    });
    await refused;
  });

  test('a child process that ignores SIGTERM', async () => {
    const child = spawn(process.execPath, [
      '-e',
      "process.on('SIGTERM', () => {}); console.log(); setInterval(() => {}, 1e6)",
    ]);
    async with (aclosing(child)) await once(child.stdout, 'data');
    assert.equal(child.signalCode, 'SIGKILL');
  });

  test('a response that was cloned', async () => {
    const response = new Response(new ReadableStream());
    response.clone();
    async with (aclosing(response)) {}
    assert.equal(response.bodyUsed, true);
  });
});

describe('an error event is thrown by the block', () => {
  test('of a stream that fails while the body awaits something else', async () => {
    for (const open of [createReadStream, createWriteStream]) {
      await rejectsWith(async () => {
        async with (aclosing(open('no/such/folder')) as stream) while (!stream.closed) await tick();
      }, /ENOENT/);
    }
  });

  test('of a child process that cannot start, and of any emitter, in a plain block too', async () => {
    await rejectsWith(async () => {
      async with (aclosing(spawn('no-such-program'))) {}
    }, /ENOENT/);
    const emitter = Object.assign(new EventEmitter(), { close() {} });
    assert.throws(() => {
      with (closing(emitter)) emitter.emit('error', failure);
    }, failure);
    assert.deepEqual(emitter.eventNames(), []);
  });

  test('but not one that the body has heard', async () => {
    async with (aclosing(createReadStream('no/such/folder')) as stream)
      await assert.rejects(stream.toArray(), /ENOENT/);
  });

  test('and one that comes after a plain block is a warning', async () => {
    const warned = once(process, 'warning');
    with (closing(createWriteStream('no/such/folder')) as stream) stream.write('a');
    assert.match((await warned)[0].message, /after its block.*ENOENT/);
  });

  test("the body's error is never lost behind that of closing", async () => {
    const error = await errorOf(async () => {
      async with (aclosing({ close: () => Promise.reject(new Error('close')) })) throw failure;
    });
    assert.match(story(error), /^close \/ the body failed/);
    for (const unchainable of ['text', Object.freeze(new Error('frozen'))])
      await throwingIn({ close: () => Promise.reject(unchainable) });
  });
});

describe('it closes', () => {
  test('a read stream and a directory, after a break out of a loop over them', async () => {
    const path = randomUUID();
    writeFileSync(path, Buffer.alloc(1e6));
    async with (
      aclosing(createReadStream(path)) as stream,
      aclosing(Readable.from([1, 2])) as items,
      aclosing(opendir('.')) as directory,
    ) {
      for (const source of [stream, items, directory]) for await (const _ of source) break;
    }
    const directory = opendirSync('.');
    with (closing(directory)) directory.readSync();
    assert.throws(() => directory.readSync(), { code: 'ERR_DIR_CLOSED' });
  });

  test('a file, which keeps what was written before a throw', async () => {
    const path = randomUUID();
    await throwingIn(createWriteStream(path), (file) => file.write('kept'));
    assert.equal(readFileSync(path, 'utf8'), 'kept');
  });

  test('a response, with its connection, whether it was read or not', async () => {
    async with (
      aclosing(
        listening(http.createServer((_request, response) => response.write('endless'))),
      ) as server
    ) {
      const closed = once(server, 'request').then(([, response]) => once(response, 'close'));
      async with (aclosing(fetch(`http://${host}:${server.port}`))) {}
      await closed;
    }
    async with (aclosing(new Response('read')) as response, aclosing(new Response(null)))
      await response.text();
  });

  test('a ReadableStream and its reader, and leaves one that has failed or ended', async () => {
    let cancelled = 0;
    const source = () => new ReadableStream({ cancel: () => void cancelled++ });
    const read = source();
    async with (aclosing(source()), aclosing(read.getReader())) {}
    with (closing(source())) {}
    async with (
      aclosing(new ReadableStream({ start: (controller) => controller.error(failure) }))
    ) {}
    async with (aclosing(new WritableStream()) as sink)
      await new Response('piped').body!.pipeTo(sink);
    assert.deepEqual([cancelled, read.locked], [3, false]);
  });

  test('a child process and a worker, which have exited when the block ends', async () => {
    const forever = 'setInterval(() => {}, 1e6)';
    const [child, worker] = [
      spawn(process.execPath, ['-e', forever]),
      new Worker(forever, { eval: true }),
    ];
    async with (aclosing(child), aclosing(worker)) await once(worker, 'online');
    assert.deepEqual([child.signalCode, worker.threadId], ['SIGTERM', -1]);
    async with (aclosing(child), aclosing(worker)) {}
  });

  test('a datagram socket, twice', async () => {
    let closed = false;
    const socket = createSocket('udp4').on('close', () => (closed = true));
    async with (aclosing(socket)) await once(socket.bind(0, host), 'listening');
    assert.equal(closed, true);
    async with (aclosing(socket)) {}
  });

  test('a subscription and an observer', async () => {
    const [subscription, observer] = [
      interval(1e6).subscribe(),
      new PerformanceObserver(assert.fail as never),
    ];
    with (closing(subscription), closing(observer)) observer.observe({ type: 'mark' });
    performance.mark('unseen');
    await sleep(5);
    assert.equal(subscription.closed, true);
  });

  test('a WebSocket and its server, with a client still there or still connecting', async () => {
    let closed = false;
    let left: WebSocket;
    async with (aclosing(new WebSocketServer({ host, port: 0 })) as server) {
      await once(
        server.on('close', () => (closed = true)),
        'listening',
      );
      const open = () =>
        new WebSocket(`ws://${host}:${(server.address() as net.AddressInfo).port}`);
      const socket = open();
      async with (aclosing(socket)) await once(socket, 'open');
      assert.equal(socket.readyState, WebSocket.CLOSED);
      async with (aclosing(socket), aclosing(open())) {}
      await once((left = open()), 'open');
    }
    assert.equal(closed, true);
    if (left!.readyState !== WebSocket.CLOSED) await once(left!, 'close');
  });

  test('by a callback, where it is told that the method takes one', async () => {
    const log: string[] = [];
    const shutDown = (fn: (error?: Error) => void) =>
      void setImmediate(() => (log.push('closed'), fn()));
    async with (aclosing({ close: shutDown.bind(null) }, { callback: true })) {}
    async with (aclosing({ shutDown }, { method: 'shutDown', callback: true })) {}
    assert.deepEqual(log, ['closed', 'closed']);
  });
});

describe('a Redis client', { concurrency: true }, () => {
  const CLIENTS = {
    ioredis: (port: number) => new Redis({ host, port }),
    'node-redis': (port: number) => createClient({ socket: { host, port } }).connect(),
  };
  for (const [name, open] of Object.entries(CLIENTS)) {
    test(`of ${name} is closed with its server gone, and the body's error comes out`, async () => {
      for (const noticed of [true, false]) {
        const wire = await Wire.to(Number(process.env.REDIS_PORT));
        const body = async (client: any) => {
          await client.ping();
          wire.close();
          if (noticed) await new Promise((resolve) => client.once('reconnecting', resolve));
        };
        if (noticed) async with (aclosing(open(wire.port)) as client) await body(client);
        else await throwingIn(open(wire.port), body);
      }
    });

    test(`of ${name} lets the commands that it has queued finish`, async () => {
      let reply;
      async with (aclosing<any>(open(Number(process.env.REDIS_PORT))) as client)
        reply = (client.blpop ?? client.blPop).call(client, 'nothing', 0.05);
      assert.equal(await reply, null);
    });
  }
});
