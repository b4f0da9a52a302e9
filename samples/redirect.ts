// Capture what a function prints, or send it somewhere else.
import { redirectStderr, redirectStdout } from 'ts-with/node';

function greet(): void {
  console.log('hello,', 'world');
  console.warn('this greeting is deprecated');
}

let shouted: string;

with (redirectStdout() as output, redirectStderr({ write() {} })) <
  greet();
  shouted = output.text.toUpperCase();
>

process.stdout.write(shouted);

with (redirectStderr(process.stdout)) {
  greet();
}
