// The watcher of TypeScript 7 follows most edits without a build. Set WATCH_SEED and WATCH_STEPS to widen this.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { changingSources } from '../../support/changingProject';
import { eventually } from '../../support/eventually';
import { PLUGIN, Project } from '../../support/project';
import { toolchain, TS7 } from '../../support/toolchain';
import { config, create, printing, snapshot } from './buildSupport';

const SEED = Number(process.env.WATCH_SEED ?? 343);
const STEPS = Number(process.env.WATCH_STEPS ?? 25);
const PASS = /compilation.*\n([^]*?)\n.* - Found \d+ errors?\. Watching/g;

const alone = (options) => ({ 'tsconfig.json': config({ lib: ['es2022', 'dom'], ...options }) });
const MAPS = { sourceMap: true, inlineSources: true, declarationMap: true };
const SET_UPS: [string, string, string, object][] = [
  ['scripts alone', 'build', 'src', alone({})],
  ['a composite project with maps', 'build', 'src', alone({ composite: true, ...MAPS })],
  [
    'noEmitOnError and strict warnings',
    'build',
    'src',
    alone({ noEmitOnError: true, inlineSourceMap: true, plugins: [{ ...PLUGIN, strict: true }] }),
  ],
  ['a check', 'check', 'src', alone({ declaration: true })],
  [
    'a referenced project',
    'build',
    'lib/src',
    {
      'tsconfig.json': config({}, { references: [{ path: 'lib' }] }),
      'src/main.ts': `import { Level, own } from '../lib/src/c.js';\nconsole.log(Level.Own * own(1));`,
      'lib/tsconfig.json': config({ composite: true, sourceMap: true }),
    },
  ],
];

const outputsOf = (project: Project) =>
  Object.fromEntries(
    snapshot(project)
      .filter(([name, , text]) => /dist\/.*\.(?:js|ts|map)$/.test(`${name}`) && text !== false)
      .map(([name, , text]) => [name, text]),
  );

/** Each message with its following lines, in an order that does not depend on the projects'. */
const messagesIn = (output: string) =>
  output
    .trim()
    .split(/\n(?=\S)/)
    .filter(Boolean)
    .sort();

function cleanBuild(project: Project, command: string) {
  const copy = new Project(TS7, {});
  const filter = (path) => !/\/dist$|\.tsbuildinfo$/.test(path);
  cpSync(project.folder, copy.folder, { recursive: true, filter });
  const { stdout } = copy.run('ts-with', [command]);
  const built = { messages: messagesIn(stdout), outputs: outputsOf(copy) };
  rmSync(copy.folder, { recursive: true });
  return built;
}

const compilerOf = ({ child }) =>
  execFileSync('pgrep', ['-P', `${child.pid}`], { encoding: 'utf8' }).trim();

test.each(SET_UPS)(
  'gives what a clean build gives after any changes: %s',
  async (name, command, folder, files) => {
    const project = new Project(TS7, { ...files });
    const { change, reset } = changingSources(project, folder, SEED + name.length);
    with (project.start('ts-with', [command, '-w', '--preserveWatchOutput']) as watcher) {
      let printed = '';
      watcher.child.stdout.on('data', (data) => (printed += data));
      await watcher.next(/Found 0 errors/);
      const compiler = compilerOf(watcher);
      const history: string[] = [];
      while (history.length < STEPS) {
        printed = '';
        history.push(change());
        const clean = cleanBuild(project, command);
        await eventually(() => {
          const messages = messagesIn([...printed.matchAll(PASS)].at(-1)![1]);
          // The output of a deleted file stays, as it does under tsc.
          expect({ history, messages, outputs: outputsOf(project) }).toMatchObject({
            history,
            ...clean,
          });
        });
      }
      expect(compilerOf(watcher)).toBe(compiler);
    }
    reset();
    project.succeed('ts-with', [command]);
    expect(outputsOf(project)).toMatchObject(cleanBuild(project, command).outputs);
  },
);

test('a build after the watch rewrites a file that has gone back to an earlier text', async () => {
  const project = create(TS7, { composite: true }, { 'src/main.ts': printing('1') });
  project.succeed('ts-with', ['build']);
  const [first, recorded] = [outputsOf(project), project.read('tsconfig.tsbuildinfo')];
  with (project.start('ts-with', ['build', '-w']) as watcher) {
    await watcher.next(/Found 0 errors/);
    project.write({ 'src/main.ts': `${printing('2')}export const more = 1;` });
    await watcher.next(/Found 0 errors/);
  }
  // No build has run, or it would have recorded the file.
  expect(project.read('tsconfig.tsbuildinfo')).toBe(recorded);
  expect(project.read('dist/main.d.ts')).toContain('more');
  project.write({ 'src/main.ts': printing('1') });
  project.succeed('ts-with', ['build']);
  expect(outputsOf(project)).toEqual(first);
});

test('replaces a compiler that was killed', async () => {
  const project = create(TS7, {}, { 'src/main.ts': printing('1') });
  with (project.start('ts-with', ['build', '-w']) as watcher) {
    await watcher.next(/Found 0 errors/);
    process.kill(Number(compilerOf(watcher)), 'SIGKILL');
    for (const text of ['2', '3']) {
      project.write({ 'src/main.ts': printing(text) });
      await watcher.next(/Found 0 errors/);
      expect(project.read('dist/main.js')).toContain(`console.log(${text})`);
    }
  }
});

test('notices a package that changes, and an install that replaces the compiler too', async () => {
  const sizes = (size) => `export declare const enum Size { Large = ${size} }`;
  const project = create(
    TS7,
    {},
    {
      'src/main.ts': `import { Size } from 'sizes';\n${printing('Size.Large')}`,
      'node_modules/sizes/package.json': { name: 'sizes', types: 'types/index.d.ts' },
      'node_modules/sizes/types/index.d.ts': sizes(1),
    },
  );
  const compiler = (name) => join(toolchain(TS7), 'node_modules', name);
  const installCompiler = () => {
    for (const name of ['typescript', '@typescript'])
      cpSync(compiler(name), project.path(`node_modules/${name}`), { recursive: true });
  };
  const writes = (size) =>
    eventually(() => expect(project.read('dist/main.js')).toContain(`console.log(${size} `));
  installCompiler();
  with (project.start('ts-with', ['build', '-w']) as watcher) {
    await watcher.next(/Found 0 errors/);
    project.write({ 'node_modules/sizes/types/index.d.ts': sizes(2) });
    await writes(2);

    // As `npm ci` does: all goes, then the folders come, and their files last.
    rmSync(project.path('node_modules'), { recursive: true });
    mkdirSync(project.path('node_modules/sizes/types'), { recursive: true });
    await watcher.next(/Found [1-9]|is tried again/);
    installCompiler();
    project.write({
      'node_modules/sizes/package.json': { name: 'sizes', types: 'types/index.d.ts' },
      'node_modules/sizes/types/index.d.ts': sizes(3),
    });
    await writes(3);
  }
});
