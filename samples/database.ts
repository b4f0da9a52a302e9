// Commit and rollback on SQLite (sql.js).
import initSqlJs, { type Database } from 'sql.js';
import { closing, transaction } from 'ts-with';

function transfer(db: Database, from: string, to: string, amount: number): void {
  with (transaction(db) as tx) <
    tx.run('UPDATE accounts SET balance = balance + ? WHERE name = ?', [amount, to]);
    tx.run('UPDATE accounts SET balance = balance - ? WHERE name = ?', [amount, from]);
  >
}

function balances(db: Database): string {
  const [{ values }] = db.exec('SELECT name, balance FROM accounts ORDER BY name');
  return values.map((row) => row.join(' ')).join(', ');
}

async function main(): Promise<void> {
  const sqlite = await initSqlJs();
  with (closing(new sqlite.Database()) as db) {
    db.run('CREATE TABLE accounts (name TEXT, balance INTEGER CHECK (balance >= 0))');
    db.run("INSERT INTO accounts VALUES ('ada', 100), ('bob', 0)");

    transfer(db, 'ada', 'bob', 30);
    console.log(`committed: ${balances(db)}`);

    try {
      transfer(db, 'ada', 'bob', 500);
    } catch {
      console.log(`rolled back: ${balances(db)}`);
    }
  }
}

void main();
