import type { Project } from '../support/project';
import { freePort } from '../support/servers';
import {
  adopt,
  BLOCKS,
  expectBuildToFindTypeError,
  expectLintInPlace,
  generated,
  replaceIn,
} from './support';

let project: Project;
beforeAll(() => {
  const flags = ['--skip-install', '--skip-git', '-p', 'npm', '--no-observe', '--skip-skills'];
  project = generated({ '@nestjs/cli': '12.0.15' }, 'nest', ['new', 'app', ...flags]);
  adopt(project);
  project.write({ 'src/blocks.ts': BLOCKS });
  replaceIn(
    project,
    'src/main.ts',
    '?? 3000);',
    "?? 3000, '127.0.0.1');\nconsole.log('listening');",
  );
  // The controller is injected by its decorators' metadata, which must survive a block in its file.
  replaceIn(
    project,
    'src/app.controller.ts',
    /^([^]*)return this.appService.getHello\(\);([^]*)\}\n$/,
    `import { nullcontext } from 'ts-with';
import { greeting, later } from './blocks.js';
$1with (nullcontext(this.appService) as service) <
      return service.getHello();
    >$2
  @Get('blocks')
  async blocks() {
    return \`\${greeting().text} \${await later()}\`;
  }
}
`,
  );
  project.succeed('npm', ['run', 'build']);
});

test.each(['start:prod', 'start:dev'])('npm run %s answers from blocks', async (script) => {
  const port = await freePort();
  const get = async (path) => (await fetch(`http://127.0.0.1:${port}/${path}`)).text();
  with (project.start('npm', ['run', script], { env: { PORT: `${port}` } }) as server) {
    await server.next(/listening/);
    expect([await get(''), await get('blocks')]).toEqual(['Hello World!', 'sync async']);
    if (script !== 'start:dev') return;
    project.write({ 'src/blocks.ts': BLOCKS.replace("'sync'", "'edited'") });
    await server.next(/listening/);
    expect(await get('blocks')).toBe('edited async');
  }
});

test('its tests pass', () => expect(project.succeed('npm', ['test'])).toMatch(/Tests +1 passed/));

test('formatting keeps the blocks', () => {
  project.write({ 'src/blocks.ts': BLOCKS.replace('as made)', 'as   made )') });
  project.succeed('npm', ['run', 'format']);
  expect(project.read('src/blocks.ts')).toBe(BLOCKS);
});

test('oxlint reports in place, with types', () =>
  expectLintInPlace(project, 'src/blocks.ts', 'later();'));

test('a type error fails the build', () => expectBuildToFindTypeError(project, 'src/blocks.ts'));
