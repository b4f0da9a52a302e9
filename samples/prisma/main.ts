// Prisma: a transfer that is retried on a conflict, one that fails, and a trial that is rolled back.
import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import { aclosing, isTransactionConflict, retrying, transaction } from 'ts-with';
import { PrismaClient, type Prisma } from './generated/client.js';

/** Gives the sender's new balance. */
async function move(
  tx: Prisma.TransactionClient,
  from: string,
  to: string,
  amount: number,
): Promise<number> {
  await tx.account.update({ where: { name: to }, data: { balance: { increment: amount } } });
  const sender = await tx.account.update({
    where: { name: from },
    data: { balance: { decrement: amount } },
  });
  if (sender.balance < 0) throw new RangeError(`${from} has too little`);
  return sender.balance;
}

async function transfer(
  prisma: PrismaClient,
  from: string,
  to: string,
  amount: number,
): Promise<number> {
  for await (const attempt of retrying({ when: isTransactionConflict })) {
    async with (
      attempt,
      transaction(prisma, {
        isolationLevel: 'serializable',
        libraryOptions: { timeout: 10_000 },
      }) as tx,
    ) {
      return await move(tx, from, to, amount);
    }
  }
  throw new Error('unreachable: the last attempt returns or throws');
}

async function balances(db: Prisma.TransactionClient): Promise<string> {
  const accounts = await db.account.findMany({ orderBy: { name: 'asc' } });
  return accounts.map(({ name, balance }) => `${name} ${balance}`).join(', ');
}

const adapter = new PrismaBetterSqlite3({ url: ':memory:' });

async with (aclosing(new PrismaClient({ adapter })) as prisma) {
  await prisma.$executeRaw`CREATE TABLE Account (name TEXT PRIMARY KEY, balance INTEGER NOT NULL)`;
  await prisma.account.createMany({
    data: [
      { name: 'ada', balance: 100 },
      { name: 'bob', balance: 0 },
    ],
  });

  console.log(`committed, and ada has ${await transfer(prisma, 'ada', 'bob', 30)}`);

  try {
    await transfer(prisma, 'ada', 'bob', 500);
  } catch (error) {
    console.log(`rolled back: ${(error as Error).message}`);
  }

  async with (transaction(prisma, { rollbackOnly: true }) as tx) {
    await move(tx, 'ada', 'bob', 70);
    console.log(`inside the trial: ${await balances(tx)}`);
  }
  console.log(`at the end: ${await balances(prisma)}`);
}
