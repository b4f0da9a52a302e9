import { browserPage } from '../support/browser';
import type { Project } from '../support/project';
import { freePort } from '../support/servers';
import { adopt, BLOCKS, expectBuildToFindTypeError, expectLintInPlace, generated } from './support';

const APP = `import { useEffect, useState } from 'react'
import { nullcontext } from 'ts-with'
import { greeting, later } from './blocks.ts'

export default function App() {
  const [text, setText] = useState('')
  useEffect(() => void later().then(setText), [])
  with (nullcontext(greeting()) as made) <
    return <h1>{made.text} {text}</h1>;
  >
}
`;

let project: Project;
beforeAll(() => {
  const args = ['app', '--template', 'react-ts', '--no-interactive', '--no-immediate'];
  project = generated({ 'create-vite': '9.4.1' }, 'create-vite', args);
  project.succeed('npm', ['pkg', 'set', 'devDependencies.vitest=5.1.2', 'scripts.test=vitest run']);
  adopt(project);
  project.write({
    'src/blocks.ts': BLOCKS,
    'src/App.tsx': APP,
    'src/blocks.test.ts': `import { expect, test } from 'vitest'
import { greeting, later } from './blocks.ts'
test('blocks', async () => expect([greeting().text, await later()]).toEqual(['sync', 'async']))`,
  });
  project.succeed('npm', ['run', 'build']);
});

test.each(['dev', 'preview'])('npm run %s serves a page whose blocks run', async (script) => {
  const port = await freePort();
  const args = ['run', script, '--', '--host', '127.0.0.1', '--port', `${port}`];
  async with (project.start('npm', args) as server, browserPage() as page) {
    await server.next(/127\.0\.0\.1.*\/\s/);
    await page.goto(`http://127.0.0.1:${port}`);
    await page.getByText('sync async').waitFor();
    if (script !== 'dev') return;
    project.write({ 'src/App.tsx': APP.replace('<h1>', '<h1>edited ') });
    await page.getByText('edited sync async').waitFor();
  }
});

test('Vitest passes', () => expect(project.succeed('npm', ['test'])).toMatch(/Tests +1 passed/));

test('oxlint reports in place', () => expectLintInPlace(project, 'src/blocks.ts', 'debugger;'));

test('a type error fails the build', () => expectBuildToFindTypeError(project, 'src/blocks.ts'));
