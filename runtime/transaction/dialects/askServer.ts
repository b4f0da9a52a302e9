import { firstValue, type Dialect, type Sql } from './Dialect.js';
import { mariadb, mysql } from './mysql.js';
import { postgresql } from './postgresql.js';
import { sqlite } from './sqlite.js';

const answers = /* @__PURE__ */ new WeakMap<object, Promise<Dialect | undefined>>();

/**
 * The dialect of a library that does not name it, or `undefined` for a server that we do not know.
 *
 * @param client The object that the answer is remembered for.
 */
export function askServer(client: object, sql: Sql): Promise<Dialect | undefined> {
  let answer = answers.get(client);
  if (!answer) {
    answer = ask(sql);
    answers.set(client, answer);
    answer.catch(() => answers.delete(client));
  }
  return answer;
}

async function ask(sql: Sql): Promise<Dialect | undefined> {
  const version = async (): Promise<Dialect | undefined> =>
    dialectOfVersion(String(firstValue(await sql.select!('SELECT version()'))));
  try {
    return await version();
  } catch {
    // SQLite has no such function.
  }
  try {
    await sql.select!('SELECT sqlite_version()');
    return sqlite;
  } catch {
    // It is another server, or none can be reached. In that case this throws the reason.
    await sql.select!('SELECT 1');
  }
  // It answers now, so the first failure may have been an outage that is over.
  return version().catch(() => undefined);
}

function dialectOfVersion(version: string): Dialect | undefined {
  if (version.startsWith('PostgreSQL') || version.startsWith('CockroachDB')) return postgresql;
  if (version.includes('MariaDB')) return mariadb;
  // MySQL gives its number and no name.
  return /^\d+\.\d+\.\d+/.test(version) ? mysql : undefined;
}
