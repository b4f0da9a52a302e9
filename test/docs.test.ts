import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fences, PAGES, prose } from './support/docs';
import { Project } from './support/project';
import { checkout } from './support/toolchain';

test("the README's expansion is the real one", () => {
  const [, file, line] = /ts-with expand (\S+):(\d+)/.exec(fences('README.md', 'sh').join(''))!;
  const project = new Project({}, { [file]: fences('README.md', 'ts').at(-1)! });
  expect(project.succeed('ts-with', ['expand', `${file}:${line}`])).toBe(
    fences('README.md', 'text').at(-1),
  );
});

/** The anchors that GitHub gives a page's headings. A heading that repeats gets a number. */
function anchorsOf(page: string) {
  const slugs = [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w\- ]/g, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, i) => {
    const earlier = slugs.slice(0, i).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

/** A page's relative links, each with the file that it names. */
function linksOf(page: string) {
  const text = prose(page).replace(/`[^`\n]*`/g, 'code');
  return [...text.matchAll(/\]\(([^)\s]+)\)|^\[[^\]]+\]: (\S+)/gm)]
    .map(([, inline, defined]) => inline ?? defined)
    .filter((link) => !/^\w+:/.test(link))
    .map((link) => {
      const [path, anchor] = link.split('#');
      return { link, anchor, target: path ? join(page, '..', path) : page };
    });
}

test.each(PAGES)('every relative link in %s leads to a file, and to a heading in it', (page) => {
  const broken = linksOf(page).filter(
    ({ target, anchor }) =>
      !existsSync(join(checkout, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken.map(({ link }) => link)).toEqual([]);
});

test('the README links to every other page', () => {
  const linked = linksOf('README.md').map(({ target }) => target);
  expect(PAGES.filter((page) => !linked.includes(page))).toEqual(['README.md']);
});
