// Real servers, started from a temporary folder on a loopback port.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, closeSync, openSync, readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { aclosing, asynccontextmanager } from 'ts-with';
import { temporaryDirectory } from 'ts-with/node';
import { eventually } from './eventually';
import { locate } from './machine';
import { fromCondaForge } from './toolchain';

const isRoot = process.getuid?.() === 0;

export async function freePort() {
  async with (aclosing(createServer().listen(0, '127.0.0.1')) as server) {
    await once(server, 'listening');
    return (server.address() as AddressInfo).port;
  }
}

/** `prepare` gives the command line, and the server is up when it has printed `ready`. */
const server = asynccontextmanager(async function* (
  ready: RegExp,
  prepare: (folder: string, port: number) => string[],
  user: object = {},
) {
  with (temporaryDirectory({ prefix: 'ts-with-server-' }) as folder) {
    chmodSync(folder, 0o777);
    const port = await freePort();
    const [command, ...args] = prepare(folder, port);
    // A pipe would fill and stop the server, while a test waits for a process of its own.
    const log = join(folder, 'log');
    const descriptor = openSync(log, 'a');
    const child = spawn(command, args, {
      cwd: folder,
      stdio: ['ignore', descriptor, descriptor],
      ...user,
    });
    closeSync(descriptor);
    const exited = once(child, 'exit');
    try {
      await eventually(() => assert.match(readFileSync(log, 'utf8'), ready));
      yield port;
    } finally {
      // SIGTERM would have PostgreSQL wait for its clients.
      child.kill(command.endsWith('postgres') ? 'SIGQUIT' : 'SIGKILL');
      await exited;
    }
  }
});

/** Binds the port. The user `postgres` needs no password. */
export function postgresql() {
  // PostgreSQL refuses to run as root.
  const id = (flag) => Number(execFileSync('id', [flag, 'postgres']));
  const user = isRoot ? { uid: id('-u'), gid: id('-g') } : {};
  return server(
    /ready to accept connections/,
    (folder, port) => {
      const data = join(folder, 'data');
      execFileSync(
        locate('initdb'),
        ['-D', data, '-U', 'postgres', '-A', 'trust', '--no-sync', '--no-locale', '-E', 'UTF8'],
        { cwd: folder, stdio: 'pipe', ...user },
      );
      return [
        locate('postgres'),
        '-D',
        data,
        '-h',
        '127.0.0.1',
        '-p',
        `${port}`,
        '-k',
        '',
        '-F',
        '-c',
        'deadlock_timeout=20ms',
      ];
    },
    user,
  );
}

/** Binds the port. Any user gets in. */
export const mariadb = () =>
  server(/ready for connections/, (folder, port) => [
    locate('mariadbd'),
    '--no-defaults',
    `--datadir=${folder}`,
    `--socket=${join(folder, 'socket')}`,
    '--bind-address=127.0.0.1',
    `--port=${port}`,
    '--skip-grant-tables',
    '--innodb-flush-log-at-trx-commit=0',
    ...(isRoot ? ['--user=root'] : []),
  ]);

export const redis = () =>
  server(/Ready to accept connections/, (_folder, port) => [
    locate('redis-server'),
    ...['--bind', '127.0.0.1', '--port', `${port}`, '--save', ''],
  ]);

/** Binds the port. The user `root` needs no password. */
export function mysql() {
  const mysqld = fromCondaForge('mysql-server', '9.6.0', 'mysqld');
  return server(/ready for connections/, (folder, port) => {
    const common = [
      '--no-defaults',
      `--datadir=${join(folder, 'data')}`,
      ...(isRoot ? ['--user=root'] : []),
    ];
    execFileSync(mysqld, [...common, '--initialize-insecure'], { stdio: 'pipe' });
    return [
      mysqld,
      ...common,
      `--socket=${join(folder, 'socket')}`,
      '--bind-address=127.0.0.1',
      `--port=${port}`,
      '--mysqlx=OFF',
      '--skip-log-bin',
      '--innodb-flush-log-at-trx-commit=0',
    ];
  });
}

/** Binds the port of a replica set of one, which its first client has to initiate. */
export const mongodb = () =>
  server(/Waiting for connections/, (folder, port) => [
    fromCondaForge('mongodb', '8.0.23', 'mongod'),
    ...['--dbpath', folder, '--bind_ip', '127.0.0.1', '--port', `${port}`, '--nounixsocket'],
    ...['--replSet', 'test', '--setParameter', 'enableTestCommands=1'],
  ]);

/** Binds the port on which the repositories in `folder` can be cloned. */
export const gitServer = (folder: string) =>
  server(/Ready to rumble/, (_own, port) => [
    // `git daemon` would start it as a child, which a signal does not reach.
    join(execFileSync('git', ['--exec-path'], { encoding: 'utf8' }).trim(), 'git-daemon'),
    '--verbose',
    '--export-all',
    '--listen=127.0.0.1',
    `--port=${port}`,
    `--base-path=${folder}`,
  ]);
