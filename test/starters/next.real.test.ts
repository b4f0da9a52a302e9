import { rmSync } from 'node:fs';
import { browserPage } from '../support/browser';
import type { Project } from '../support/project';
import { freePort } from '../support/servers';
import { adopt, BLOCKS, expectBuildToFindTypeError, expectLintInPlace, generated } from './support';

const FILES = {
  'app/blocks.ts': BLOCKS,
  // The starter's layout fetches fonts.
  'app/layout.tsx': `export default function Layout({ children }: { children: React.ReactNode }) {
  return <html lang="en"><body>{children}</body></html>;
}`,
  'app/page.tsx': `export { default } from './server';`,
  'app/server.tsx': `import { nullcontext } from 'ts-with';
import { greeting, later } from './blocks';
import Client from './client';

export default async function Page() {
  async with (nullcontext(await later()) as text) {
    return <main><h1>server {greeting().text} {text}</h1><Client /></main>;
  }
}`,
  'app/client.tsx': `'use client';
import { useEffect, useState } from 'react';
import { nullcontext } from 'ts-with';
import { greeting, later } from './blocks';

export default function Client() {
  const [text, setText] = useState('');
  useEffect(() => void later().then(setText), []);
  with (nullcontext(greeting()) as made) <
    return <p>client {made.text} {text}</p>;
  >
}`,
};

let project: Project;
beforeAll(() => {
  const args = ['app', '--yes', '--skip-install', '--disable-git'];
  project = generated({ 'create-next-app': '16.4.3' }, 'create-next-app', args);
  adopt(project);
  project.write(FILES);
  project.succeed('npm', ['run', 'build']);
});

test.each(['start', 'dev'])('npm run %s runs server and client components', async (script) => {
  const port = await freePort();
  const args = ['run', script, '--', '-H', '127.0.0.1', '-p', `${port}`];
  async with (project.start('npm', args) as server, browserPage() as page) {
    await server.next(/Ready/);
    await page.goto(`http://127.0.0.1:${port}`);
    await page.getByText('client sync async').waitFor();
    expect(await page.textContent('h1')).toBe('server sync async');
  }
});

test('ESLint reports in place', () => expectLintInPlace(project, 'app/blocks.ts', 'var a = 1;'));

test.each(['app/api/route.ts', 'app/not-found.tsx'])(
  'a block in %s is refused, with the fix',
  (name) => {
    project.write({ [name]: BLOCKS });
    const { status, output } = project.run('npm', ['run', 'build']);
    rmSync(project.path(name));
    expect([status, output]).toEqual([1, expect.stringMatching(`reads ${name} .* Move`)]);
  },
);

test('a type error fails the build', () => expectBuildToFindTypeError(project, 'app/blocks.ts'));
