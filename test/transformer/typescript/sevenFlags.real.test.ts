// The options that only TypeScript 7 has, and the builds of it that ts-with cannot drive.
import { Project } from '../../support/project';
import { nodeBinary, TS7 } from '../../support/toolchain';
import { config, create, workspace } from './buildSupport';

/** A content mapper, which makes a module of a file's text. */
const MAPPER = `const answers = {
  initialize: () => ({ positionEncoding: 'utf-16', diagnosticSource: 'words' }),
  openProject: () => ({}),
  transform: ({ content }) => ({ text: 'export default ' + JSON.stringify(content) + ' as const;', extension: '.ts' }),
};
let unread = Buffer.alloc(0);
process.stdin.on('data', (data) => {
  unread = Buffer.concat([unread, data]);
  for (let head; (head = /^Content-Length: (\\d+)\\r\\n\\r\\n/.exec(unread)); ) {
    const end = head[0].length + Number(head[1]);
    if (unread.length < end) return;
    const { id, method, params } = JSON.parse(unread.subarray(head[0].length, end));
    unread = unread.subarray(end);
    const reply = JSON.stringify({ jsonrpc: '2.0', id, result: answers[method]?.(params) ?? null });
    process.stdout.write('Content-Length: ' + Buffer.byteLength(reply) + '\\r\\n\\r\\n' + reply);
  }
});`;

function withMapper(head: string) {
  return new Project(TS7, {
    'node_modules/words/package.json': {
      name: 'words',
      version: '1.0.0',
      typescript: { contentMapper: { exec: ['node', 'serve.js'] } },
    },
    'node_modules/words/serve.js': MAPPER,
    'lib/tsconfig.json': config({ composite: true }),
    'lib/src/held.ts': `export const held = { __enter__: () => 1, __exit__() {} };\n${head} { console.log('lib') }`,
    'tsconfig.json': config(
      { sourceMap: true, inlineSources: true },
      {
        contentMappers: [{ package: 'words', extensions: ['.words'] }],
        references: [{ path: 'lib' }],
      },
    ),
    'src/greeting.words': 'hello',
    'src/main.ts': `import type greeting from './greeting.words';
import { held } from '../lib/dist/held.js';
${head} {
  const wrong: typeof greeting = 'bye';
  console.log(wrong, held.__enter__());
}`,
  });
}

test('--runExternalCode runs content mappers, as under tsc', () => {
  const [ours, twin] = [withMapper('with (held)'), withMapper('')];
  const { status, output } = twin.run('tsc', ['-b', '--runExternalCode']);
  expect(output).toContain(`Type '"bye"' is not assignable to type '"hello"'`);
  expect(ours.run('ts-with', ['check', '--runExternalCode'])).toMatchObject({ status, output });
  expect(ours.has('lib/dist')).toBe(false);
  expect(ours.run('ts-with', ['build', '--runExternalCode'])).toMatchObject({ status, output });
  expect(ours.succeed('node', ['dist/main.js'])).toBe(twin.succeed('node', ['dist/main.js']));
  expect(JSON.parse(ours.read('dist/main.js.map')).sourcesContent).toEqual([
    ours.read('src/main.ts'),
  ]);
  expect(ours.run('ts-with', ['build']).output).toContain("require the '--runExternalCode'");
});

test('-b --verbose says which projects it builds', () => {
  const project = workspace(TS7);
  const lines = () =>
    project
      .succeed('ts-with', ['build', '-b', 'app', '-v', '--builders', '2'])
      .match(/(?:Building project|Project) '.*/g);
  expect(lines()).toEqual([
    "Building project 'lib/tsconfig.json'...",
    "Building project 'app/tsconfig.json'...",
  ]);
  project.write({ 'app/src/more.ts': 'export {};' });
  expect(lines()).toEqual([
    "Project 'lib/tsconfig.json' is up to date",
    "Building project 'app/tsconfig.json'...",
  ]);
});

test.each(['7.1.0-beta', '7.1.0-dev.20260928.1'])('TypeScript %s is told what works', (version) => {
  const project = create({ typescript: version });
  const told = `^ts-with: This ts-with cannot drive TypeScript ${version} .* typescript@${TS7.typescript}\n$`;
  const commands = [
    ['build'],
    ['check', '-w'],
    ...(version.includes('dev') ? [['run', 'src/main.ts']] : []),
  ];
  for (const args of commands) {
    expect(project.run('ts-with', args, { node: nodeBinary(24) })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(told),
    });
  }
});
