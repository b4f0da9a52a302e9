import { MANAGERS, PROGRAM, PROGRAM_OUTPUT } from '../../support/fixtures';
import { errorsIn, PLUGIN, positionOf, Project, tsconfig } from '../../support/project';
import { TS5, TS6, TS7 } from '../../support/toolchain';

/** Its block runs, and fails, before any other statement. */
const TOP = `#!/usr/bin/env node
/// <reference lib="esnext.disposable" />
'use client';
/** Documented. */
export const log: string[] = [];
with ({ __enter__() {}, __exit__: () => true }, { [Symbol.dispose]: () => log.push('disposed') }) throw 1;
`;
const LOCAL = `with ({ [Symbol.dispose]() {} }) console.log('own');`;

const config = (importHelpers: boolean) =>
  tsconfig({
    plugins: [{ ...PLUGIN, importHelpers }],
    declaration: true,
    sourceMap: true,
    incremental: true,
    noUnusedLocals: true,
    noEmitOnError: true,
    moduleDetection: 'legacy',
  });

describe.each([
  ['tspc on 5.9', TS5, 'tspc', []],
  ['tspc on 6', TS6, 'tspc', []],
  ['ts-with build on 7', TS7, 'ts-with', ['build']],
])('%s', (_name, tools, command, args) => {
  test.each(['commonjs', 'module'])('imports the helpers into %s once the entry asks', (type) => {
    const project = new Project(tools, {
      'package.json': { type },
      'tsconfig.json': config(false),
      'src/managers.ts': MANAGERS,
      'src/program.ts': PROGRAM,
      'src/top.ts': TOP,
      'src/first.ts': `/** One. */\nexport function f() { ${LOCAL} }\n/** Two. */\nexport const two = f();`,
      'src/value.ts': `/** One. */\nexport const one = (() => { ${LOCAL} })();`,
      'src/script.cts': LOCAL,
      'src/assigned.cts': `${LOCAL}\nexport = 1;`,
      'src/main.ts': `import { main } from './program.js';\nimport { log } from './top.js';\nconsole.log(log.join());\nvoid main(process.argv[2] === 'fail');`,
    });
    expect(project.succeed(command, args)).toBe('');
    const readDeclarations = () =>
      ['top', 'first', 'value'].map((name) => project.read(`dist/${name}.d.ts`));
    const declarations = readDeclarations();
    expect(project.read('dist/program.js')).toContain('function _with_chain');

    project.write({ 'tsconfig.json': config(true) });
    expect(project.succeed(command, args)).toBe('');
    expect(project.read('dist/program.js')).toContain('ts-with/helpers');
    expect(project.read('dist/program.js')).not.toContain('function _with_chain');
    expect(readDeclarations()).toEqual(declarations);
    expect(project.read('dist/first.js')).toContain('ts-with/helpers');
    for (const name of ['first', 'value'])
      expect(project.succeed('node', [`dist/${name}.js`])).toBe('own\n');
    expect(project.read('dist/top.js')).toMatch(/^#!.*\n[^]*use client[^]*ts-with\/helpers/);
    expect(project.succeed('node', ['dist/main.js'])).toBe(`disposed\n${PROGRAM_OUTPUT}`);
    expect(project.run('node', ['--enable-source-maps', 'dist/main.js', 'fail']).stderr).toContain(
      `program.ts:${positionOf(PROGRAM, 'new Error')}`,
    );
    for (const name of ['script', 'assigned']) {
      expect(project.read(`dist/${name}.cjs`)).not.toContain('ts-with/helpers');
      expect(project.succeed('node', [`dist/${name}.cjs`])).toBe('own\n');
    }

    const faulty = `export const a: string = 1;\nwith ({ __enter__: () => 1, __exit__() {} } as n) n.nope;`;
    project.write({ 'src/faulty.ts': faulty });
    expect(errorsIn(project.run(command, args).output)).toEqual([
      'src/faulty.ts:1:14 TS2322',
      `src/faulty.ts:${positionOf(faulty, 'nope')} TS2339`,
    ]);
  });
});
