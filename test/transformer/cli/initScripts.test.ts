// What `init` makes of each command in a script. The starters run the results.
import { Project, type Files } from '../../support/project';
import { setUp, undo } from './initSupport';

const REGISTER = 'ts-with/register';

function create(script: string, more: object = {}, files: Files = {}) {
  const devDependencies = { typescript: '5.9.3' };
  return new Project(null, {
    'package.json': { scripts: { it: script, other: 'echo' }, devDependencies, ...more },
    'tsconfig.json': { compilerOptions: { outDir: 'dist' } },
    ...files,
  });
}

const scriptOf = (project: Project) => JSON.parse(project.read('package.json')).scripts.it;

/** What is added stands between « and », and ‹tsc› is what becomes `ts-with build`. */
const REWRITTEN: [string, object?, Files?][] = [
  ['‹tsc› -b && vite build'],
  ['cross-env A=1 ‹tsc› -p "a b"; «ts-with »oxlint .'],
  ['«ts-with »biome check --write . && npx «ts-with »oxfmt --check && biome migrate'],
  [`concurrently -n tsc,b "‹tsc› -w" '«ts-with exec »nest start' npm:other`],
  ['if test "$CI"; then ‹tsc›; else (npx --yes ‹tsc› 2>&1 | cat >tsc); fi'],
  ['echo "a && tsc" $(‹tsc›) # tsc'],
  ['yarn ‹tsc› && pnpm exec ‹tsc› && ./node_modules/.bin/‹tsc› && npm exec -- ‹tsc›'],
  [`dotenv -e .env -- sh -c 'A="b c" ‹tsc›'`],
  [`node« --import ${REGISTER}» --watch src/a.ts`],
  [`node« --import ${REGISTER}» --test`],
  [`c8 -r html node --import tsx« --import ${REGISTER}» --test "test/*.ts"`],
  [`tsx watch« --import ${REGISTER}» src/a.ts --import x`],
  [`nodemon --exec "tsx« --import ${REGISTER}» a.ts"`],
  ['«ts-with exec »nodemon src/a.ts'],
  [`nyc --reporter lcov mocha« -r ${REGISTER}» 'test/**/*.{ts,tsx}'`],
  [`c8 --all mocha« --require ${REGISTER}»`],
  [`mocha -r tsx --require=chai« -r ${REGISTER}» a.ts`],
  ['nyc cross-env A=1 «ts-with exec »mocha -r ts-node/register'],
  ['«ts-with exec »mocha', {}, { '.mocharc.yml': 'require: ts-node/register\n' }],
  [`nyc« --require ${REGISTER}» npm run other`, { nyc: { all: true } }],
  [`ava« --node-arguments=--import=${REGISTER}» -v`, { ava: { extensions: ['ts'] } }],
  ['«ts-with exec »ava', { ava: { typescript: { rewritePaths: {}, compile: 'tsc' } } }],
  ['«ts-with exec »node --loader ts-node/esm a.ts'],
];

test.each(REWRITTEN.map(([script, more, files]) => ({ script, more, files })))(
  'sets up, once, and restores: $script',
  ({ script, more, files }) => {
    const project = create(script.replace(/«[^»]*»|[‹›]/g, ''), more, files);
    const before = project.read('package.json');
    for (const _time of [1, 2]) {
      const [{ commands }] = setUp(project);
      expect(scriptOf(project)).toBe(
        script.replace(/[«»]/g, '').replace(/‹tsc›/g, 'ts-with build'),
      );
      expect(commands.filter(({ status }) => !/ready|harmless/.test(status))).toEqual([]);
    }
    expect(undo(project)).toEqual([]);
    expect(project.read('package.json')).toBe(before);
  },
);

test.each([
  ['harmless', 'rimraf dist && tsc --version && tsc-alias && nest generate x'],
  ['harmless', 'npm run other && yarn other && pnpm -r run other && run-p a b && bun run other'],
  ['harmless', 'tsc --allowJs --noEmit dist/index.js && tsc dist/index.d.ts'],
  ['harmless', 'node dist/main.js a.ts && node --test dist/test && nyc report'],
  ['unknown', 'mystery src && ./build.sh && $TOOL && constructor'],
  ['unknown', 'node scripts/build.js && node scripts/build.js a.ts && nodemon'],
  ['unknown', 'pnpm -r exec tsc && yarn mystery && npx -p typescript@4 tsc && npm -C x test'],
  ['unknown', 'rollup src/a.ts && eslint . && nest build --webpack'],
])('calls each of these %s, and leaves it: %s', (status, script) => {
  const project = create(script);
  const [{ commands }] = setUp(project);
  const statuses = commands.filter((one) => one.script === 'it').map((one) => one.status);
  expect(statuses).toEqual(script.split('&&').map(() => status));
  expect(scriptOf(project)).toBe(script);
});

test('does not vouch for what runs in another folder', () => {
  const [{ commands }] = setUp(create('prettier . && cd site && npm test && prettier .'));
  expect(commands.map(({ status }) => status).join()).toMatch(/^ready,harmless,unknown,unknown/);
});

test("sets up the Babel configuration that Jest's own names", () => {
  const project = create(
    'jest -c config/jest.js',
    { devDependencies: { '@babel/plugin-transform-typescript': '7' } },
    {
      'config/jest.js': `module.exports = { transform: { ts: ['babel-jest', { configFile: './config/b.js' }] } };`,
      'config/b.js': 'module.exports = {};',
    },
  );
  expect(setUp(project)[0].commands[0].status).toBe('ready');
  expect(project.read('config/b.js')).toBe("module.exports = { plugins: ['ts-with/babel'] };");
});

const having = (devDependencies: object, rest = {}) => ({ devDependencies, ...rest });

test.each(
  [
    ['xo', 'XO: it cannot read blocks. Have it ignore'],
    ['ncc build a.ts', 'ncc: it cannot read blocks. Run it on the output'],
    ['unbuild', 'mkdist', {}, { 'build.config.ts': `export default { entries: ['./src/'] };` }],
    ['nest build -b swc', 'Use the builder "tsc"'],
    ['nest start', 'SWC cannot', {}, { 'nest-cli.json': '{"compilerOptions":{"builder":"swc"}}' }],
    [
      'prettier .',
      'must come last',
      {},
      { '.prettierrc': '{ "plugins": ["ts-with/prettier", "other"] }' },
    ],
    ['astro build', 'vite: { plugins: [tsWith()] }'],
    ['wrangler dev', 'Point its "main"'],
    ['vue-tsc -b', 'vue-tsc cannot read any'],
    ['bun build a.ts', 'Call Bun.build'],
    ['tsc a.ts', 'takes no list of files'],
    ['ts-node --swc a.ts', 'with swc it cannot'],
    ['ts-node a.ts', 'does not run on TypeScript 7', having({ typescript: '7.1.2' })],
    [`mocha -r ${REGISTER} -r tsx`, 'after all other loaders'],
    ['mocha', 'end its "require" list', {}, { '.mocharc.yml': 'require:\n  - tsx\n' }],
    ['ava --node-arguments=--trace-warnings', 'end its --node-arguments'],
    ['knip', 'compilers: tsWith()', {}, { 'knip.json': '{}' }],
    [
      'eslint .',
      'in eslint.config.mjs',
      having({ 'typescript-eslint': '8' }, { eslintConfig: {} }),
    ],
    ['eslint .', 'not 8.57.0', having({ 'typescript-eslint': '8', eslint: '^8.57' })],
    ['prettier .', 'needs prettier >=3, not 2.8.0', having({ prettier: '^2.8' })],
    ['prettier .', 'in a prettier.config.cjs', {}, { '.pnp.cjs': '', '.prettierrc': '{}' }],
    ['jest', 'needs jest >=29, not 27.0.0', having({ jest: '^27' })],
    [
      'rollup -c',
      'reads files itself',
      {},
      {
        'rollup.config.mjs': `import tsWith from 'ts-with/rollup';\nimport ts from 'rollup-plugin-typescript2';`,
      },
    ],
  ].map(([script, advice, more, files]) => ({ script, advice, more, files: files ?? {} })),
)('says that $script will not work, and what to do: $advice', ({ script, advice, more, files }) => {
  const project = create(script, more, files);
  const [{ commands, tasks }] = setUp(project);
  expect(commands[0].status).toBe('broken');
  expect(tasks.filter((one) => !one.isAutomatic).map(({ text }) => text)).toEqual([
    expect.stringContaining(advice),
  ]);
  expect(scriptOf(project)).toBe(script);
  for (const [name, text] of Object.entries(files)) expect(project.read(name)).toBe(text);
});

test.each([
  ['biome ci --reporter=gitlab', 'takes one reporter', {}],
  ['biome lint --watch', 'does not support the option --watch', {}],
  ['biome check', 'needs @biomejs/biome >=2.4, not 1.9.4', having({ '@biomejs/biome': '1.9.4' })],
  ['oxfmt --with-node-modules', 'does not support the option', {}],
])('leaves %s, which ts-with would refuse', (script, advice, more) => {
  const project = create(script, more);
  const [{ commands, tasks }] = setUp(project);
  expect([commands[0].status, scriptOf(project)]).toEqual(['broken', script]);
  expect(tasks.map(({ text }) => text)).toEqual([
    expect.stringContaining(advice),
    expect.stringContaining('do not let its editor extension change'),
  ]);
});
