// Builds the first sample with tspc, shows its expansion, and runs it.
import { execSync } from 'node:child_process';

function step(command) {
  console.log(`\n$ ${command}`);
  return execSync(command, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

process.stdout.write(step('tspc -p samples/hello'));
const [program] = step('node dist/transformer/cli/main.js expand samples/hello/hello.ts').split(
  /^\/\/ Helpers for/m,
);
console.log(`${program}// ...and the helpers that it calls.`);
process.stdout.write(step('node samples/hello/dist/hello.js'));
