// One manager serves as a method decorator and in a block.
import { ContextDecorator, type ErrorType } from 'ts-with';

class Audit extends ContextDecorator {
  __enter__(): void {
    console.log('audit: begin');
  }

  __exit__(type: ErrorType | null): void {
    console.log(type ? `audit: failed with ${type.name}` : 'audit: done');
  }
}

const audit = new Audit();

class Account {
  balance = 100;

  @audit.wrap
  async withdraw(amount: number): Promise<void> {
    await Promise.resolve();
    if (amount > this.balance) throw new RangeError('not enough money');
    this.balance -= amount;
    console.log(`withdrew ${amount}`);
  }
}

async function main(): Promise<void> {
  const account = new Account();
  await account.withdraw(30);
  await account.withdraw(500).catch((error: unknown) => console.log((error as Error).message));

  with (audit) <
    console.log(`balance ${account.balance}`);
  >
}

void main();
