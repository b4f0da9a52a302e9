// One of several processes that each read a number from one SQLite file, and write it back increased.
import { isTransactionConflict, transaction } from 'ts-with';
import { LIBRARIES } from './libraries.js';

const [name, file, blocks] = process.argv.slice(2);
const library = LIBRARIES.find((one) => one.name === name)!;
const db = await library.ways.open({ ...library.place(), file }, { fire() {} } as any);
const source = () => library.ways.source?.(db) ?? db;
await library.ways.query(source(), 'SELECT 1');

process.send!('ready');
await new Promise((resolve) => process.once('message', resolve));
let busy = 0;
for (let i = 0; i < Number(blocks); i++) {
  try {
    async with (transaction(source(), { immediate: true }) as tx) {
      await library.ways.query(tx, 'SELECT n FROM counter');
      await library.ways.query(tx, 'UPDATE counter SET n = n + 1');
    }
  } catch (error) {
    if (!isTransactionConflict(error)) throw error;
    busy++;
  }
}
await library.ways.close(db);
process.send!(busy, () => process.disconnect());
