import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fences, PAGES, read } from './support/docs';
import { Project } from './support/project';
import { checkout } from './support/toolchain';

test("the README's expansion is the real one", () => {
  const [block] = /^with [^]*^>\n/m.exec(fences('README.md', 'ts')[0])!;
  const [shown] = fences('README.md', 'text');
  expect(new Project({}, { 'a.ts': block }).succeed('ts-with', ['expand', 'a.ts:1'])).toBe(shown);
});

test('every link leads to a file, and to a heading in it', () => {
  const slug = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w\- ]/g, '')
      .trim()
      .replaceAll(' ', '-');
  const links = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)].map(([, path, anchor]) => ({
      page,
      path,
      anchor,
    })),
  );
  const broken = links.filter(({ page, path, anchor }) => {
    const target = path ? join(page, '..', path) : page;
    if (!existsSync(join(checkout, target))) return true;
    return (
      anchor &&
      !read(target)
        .match(/^#+ .*/gm)!
        .map(slug)
        .includes(anchor)
    );
  });
  expect([links.length > 20, broken]).toEqual([true, []]);
});
