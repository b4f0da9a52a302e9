// Builds the programs in `program` beside the real libraries and the packed package, and runs them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Project, tsconfig, type RunOptions } from '../../support/project';
import { TS5, type Tools } from '../../support/toolchain';

/** The libraries that need only Node. */
export const EMBEDDED: Tools = {
  ...TS5,
  '@types/node': '22.20.8',
  '@electric-sql/pglite': '0.6.3',
  'drizzle-orm': '0.45.4',
  'sql.js': '1.17.0',
  '@types/sql.js': '1.16.1',
  'async-lock': '1.5.0',
  '@types/async-lock': '1.4.2',
  'async-mutex': '0.5.0',
  'p-limit': '7.3.3',
};

export const ALL: Tools = {
  ...EMBEDDED,
  '@libsql/client': '0.18.0',
  '@mikro-orm/core': '6.6.17',
  '@mikro-orm/postgresql': '6.6.17',
  '@types/better-sqlite3': '9.6.0',
  '@types/cls-hooked': '4.3.9',
  '@types/pg': '8.23.1',
  '@types/ws': '8.18.2',
  'better-sqlite3': '12.11.1',
  'cls-hooked': '4.2.2',
  ioredis: '6.2.0',
  knex: '3.3.0',
  kysely: '0.28.21',
  libsql: '0.5.29',
  mariadb: '3.5.5',
  mongodb: '7.10.1',
  mysql2: '3.27.0',
  pg: '8.23.1',
  'pg-promise': '12.7.1',
  postgres: '4.3.0',
  redis: '6.4.0',
  sequelize: '6.37.8',
  typeorm: '1.1.4',
  ws: '8.23.4',
};

export function projectOf(tools: Tools, names: string[]) {
  const sources = names.map((name) => [
    `src/${name}.ts`,
    readFileSync(join(__dirname, `${name}.ts`)),
  ]);
  return new Project(tools, {
    'package.json': { type: 'module' },
    'tsconfig.json': tsconfig({ lib: ['es2023', 'esnext.disposable'] }),
    ...Object.fromEntries(sources),
  });
}

export function build(tools: Tools, programs: string[]) {
  const project = projectOf(
    tools,
    programs.map((name) => `program/${name}`),
  );
  project.succeed('tspc');
  return project;
}

/** The program must also end by itself, which it does only if it has left nothing open. */
export function expectToPass(project: Project, name: string, options: RunOptions = {}) {
  const output = project.succeed(
    'node',
    ['--test-reporter=spec', `dist/program/${name}.js`],
    options,
  );
  expect(output).toMatch(/pass [1-9]\d*\n. fail 0\n. cancelled 0\n. skipped 0\n/);
}
