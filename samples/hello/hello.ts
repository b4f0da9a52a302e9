import { contextmanager } from 'ts-with';

const transaction = contextmanager(function* (name: string) {
  console.log(`begin ${name}`);
  try {
    yield { run: (sql: string) => console.log(`  ${sql}`) };
    console.log('commit');
  } catch (error) {
    console.log(`rollback: ${error}`);
    throw error;
  }
});

function withdraw(amount: number): void {
  with (transaction('withdrawal') as tx) <
    tx.run(`UPDATE accounts SET balance = balance - ${amount}`);
    if (amount > 100) throw new RangeError('not enough money');
  >
}

withdraw(20);
try {
  withdraw(500);
} catch {
  console.log('the caller sees the error too');
}
