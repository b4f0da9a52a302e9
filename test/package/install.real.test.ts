// Real `npm install`s, as the README has a user do them.
import { cpSync, mkdtempSync, writeFileSync } from 'node:fs';
import { execFileSync, execSync } from 'node:child_process';
import { join } from 'node:path';
import { MANAGERS, PROGRAM, PROGRAM_OUTPUT } from '../support/fixtures';
import { tsconfig } from '../support/project';
import { checkout, TS5 } from '../support/toolchain';

const emptyFolder = () => mkdtempSync(join(process.env.TS_WITH_TEST_FOLDER!, 'install-'));

/** A repository of the working tree, so that uncommitted work is tested too. */
function gitUrl() {
  const cwd = emptyFolder();
  const files = execSync('git ls-files -z --cached --others --exclude-standard', {
    cwd: checkout,
    encoding: 'utf8',
  });
  for (const name of files.split('\0').filter((one) => one && !one.startsWith('test/'))) {
    cpSync(join(checkout, name), join(cwd, name));
  }
  execSync(
    'git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test',
    { cwd },
  );
  return `git+file://${cwd}`;
}

test.each([
  ['a tarball', () => process.env.TS_WITH_TARBALL!],
  ['a git URL', gitUrl],
])(
  'installed from %s, it builds and runs a project',
  (_name, locate) => {
    const cwd = emptyFolder();
    const run = (command, ...args) =>
      execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
    const main = `import { nullcontext } from 'ts-with';\nimport { main } from './program.js';\nwith (nullcontext(false) as fail) main(fail);`;
    const config = { ...tsconfig({ rootDir: '.', skipLibCheck: false }), include: ['*.ts'] };
    const files = {
      'package.json': '{}',
      'tsconfig.json': JSON.stringify(config),
      'managers.ts': MANAGERS,
      'program.ts': PROGRAM,
      'main.ts': main,
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);

    run(
      'npm',
      'install',
      '--no-audit',
      locate(),
      ...Object.entries(TS5).map((tool) => tool.join('@')),
    );
    expect(run('npx', 'tspc')).toBe('');
    expect(run('node', 'dist/main.js')).toBe(PROGRAM_OUTPUT);
    expect(run('npx', 'ts-with', 'expand', 'main.ts')).toContain('finally');
    expect(run('npx', 'tsc', '-v')).toBe(`Version ${TS5.typescript}\n`);
  },
  900_000,
);
