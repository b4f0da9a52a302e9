// The docs' examples, used as a reader would use them.
import { copyFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { EMBEDDED } from './runtime/databases/support';
import { fences, fencesIn, PAGES, read } from './support/docs';
import { Project, tsconfig } from './support/project';

/** Their examples are parts of one project, and have tests of their own below. */
const WALKTHROUGHS = ['README.md', 'docs/guide.md'];

const EXAMPLES = PAGES.filter((page) => !WALKTHROUGHS.includes(page)).flatMap((page) =>
  fences(page, 'ts').map((code, i) => [`${page}-${i + 1}`, code]),
);

describe('an example prints what its comments say, in their order', () => {
  let project: Project;
  beforeAll(() => {
    const sources = Object.fromEntries(EXAMPLES.map(([name, code]) => [`src/${name}.mts`, code]));
    project = new Project(EMBEDDED, { 'tsconfig.json': tsconfig({ lib: ['esnext'] }), ...sources });
    // No example may get a warning.
    expect(project.succeed('tspc')).toBe('');
  });

  test.each(EXAMPLES)('%s', (name, code) => {
    const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map((match) => match[1]);
    expect(promised).not.toEqual([]);
    const printed = project.succeed('node', [`dist/${name}.mjs`]).split('\n');
    expect(printed.filter((line) => promised.includes(line))).toEqual(promised);
  });
});

/** A folder that has the tarball and a bare package.json, with no package installed in or above it. */
function readersFolder() {
  const project = new Project(null, {});
  const tarball = process.env.TS_WITH_TARBALL!;
  copyFileSync(tarball, project.path(basename(tarball)));
  return project;
}

/**
 * Does what the text says, fence by fence: it saves each file, runs each command, and finds each
 * `text` fence in the output of the commands before it. Gives the commands that it ran.
 */
function follow(markdown: string, project: Project) {
  let [commands, output] = ['', ''];
  for (const { language, code, file } of fencesIn(markdown)) {
    if (language === 'sh') {
      output = project.succeed('sh', ['-ec', code]);
      commands += code;
    } else if (language === 'text') expect(`\n${output}`).toContain(`\n${code}`);
    else if (file) project.write({ [file]: code });
    else throw new Error(`The page does not say where to save this:\n${code}`);
  }
  return commands;
}

describe('the README', () => {
  const [opening, steps] = read('README.md').split(/^## In your own project$/m);

  test('opens with two pieces of code that commit and roll back alike', () => {
    const versions = fencesIn(opening).filter(({ language }) => language === 'ts');
    const program = `import initSqlJs from 'sql.js';
import { transaction } from 'ts-with';

const { Database } = await initSqlJs();
for (const amount of [30, 500]) {
  const db = new Database();
  db.run('CREATE TABLE accounts (id, balance CHECK (balance >= 0))');
  db.run('INSERT INTO accounts VALUES (1, 100), (2, 0)');
  const credit = 'UPDATE accounts SET balance = balance + ' + amount + ' WHERE id = 2';
  const debit = 'UPDATE accounts SET balance = balance - ' + amount + ' WHERE id = 1';
  try {
    VERSION
  } catch {
    console.log('threw');
  }
  // This fails if a transaction is still open.
  db.run('BEGIN');
  console.log(db.exec('SELECT balance FROM accounts')[0].values.join());
}`;
    const project = new Project(EMBEDDED, { 'tsconfig.json': tsconfig() });
    for (const [i, { code }] of versions.entries())
      project.write({ [`src/${i}.mts`]: program.replace('VERSION', code) });
    project.succeed('tspc');
    const printed = versions.map((_, i) => project.succeed('node', [`dist/${i}.mjs`]));
    expect(printed).toEqual(Array(2).fill('70,30\nthrew\n100,0\n'));
  });

  test('has three steps that work as they are written', () => {
    expect(follow(steps, readersFolder())).toMatch(/npm install[^]*npx tspc[^]*ts-with expand/);
  });
});

test('the guide leads from an empty folder to tests that need the transaction', () => {
  const project = readersFolder();
  rmSync(project.path('package.json'));
  expect(follow(read('docs/guide.md'), project)).toMatch(/npm run build[^]*npm test/);

  const withoutBlock = project.read('src/bank.ts').replace(/with \(.*\) \{/, '{ const tx = db;');
  project.write({ 'src/bank.ts': withoutBlock });
  expect(project.run('npm', ['test']).output).toContain('1 failed, 1 passed');
});
