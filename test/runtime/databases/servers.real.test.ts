import { AsyncExitStack } from 'ts-with';
import type { Project } from '../../support/project';
import { mariadb, postgresql, redis } from '../../support/servers';
import { TS6, TS7 } from '../../support/toolchain';
import { ALL, build, expectToPass, projectOf } from './support';

const servers = new AsyncExitStack();
let project: Project;
let env: Record<string, string>;

beforeAll(async () => {
  project = build(ALL, [
    'suite',
    'sqlite',
    'clients',
    'betterSqlite',
    'servers',
    'particulars',
    'resources',
  ]);
  env = {
    PG_PORT: `${await servers.enterAsyncContext(postgresql())}`,
    MYSQL_PORT: `${await servers.enterAsyncContext(mariadb())}`,
    REDIS_PORT: `${await servers.enterAsyncContext(redis())}`,
  };
}, 1_200_000);
afterAll(() => servers.aclose());

test.each([
  ['transactions on PostgreSQL and MariaDB, and the stress run', 'servers'],
  ['transactions on better-sqlite3', 'betterSqlite'],
  ['what is particular to a library, scoped, and unknown libraries', 'particulars'],
  ['aclosing on clients and pools', 'resources'],
])('%s', (_name, program) => {
  expectToPass(project, program, { env });
});

test("a block binds the library's own type, on each TypeScript", () => {
  for (const compiler of [{}, TS6, TS7]) {
    const claims = projectOf(ALL, ['typeClaims']);
    // The nearer TypeScript is the one that is used.
    if ('typescript' in compiler) claims.link(compiler, 'typescript');
    expect(claims.succeed('ts-with', ['check'])).toBe('');
  }
});
