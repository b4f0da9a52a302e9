// The docs' examples and recipes, used as a reader would use them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EMBEDDED } from './runtime/databases/support';
import { Project, tsconfig } from './support/project';
import { checkout } from './support/toolchain';

const read = (page) => readFileSync(join(checkout, page), 'utf8');
const fences = (page, language) =>
  [...read(page).matchAll(/^```(\w+)\n([^]*?)^```$/gm)]
    .filter((match) => match[1] === language)
    .map((match) => match[2]);

const DOCS = readdirSync(join(checkout, 'docs')).filter((name) => name.endsWith('.md'));
const PAGES = ['README.md', ...DOCS.map((name) => `docs/${name}`)];
const EXAMPLES = PAGES.flatMap((page) =>
  fences(page, 'ts').map((code, i) => [`${page}-${i + 1}`, code]),
);

describe('an example prints what its comments say', () => {
  let project: Project;
  beforeAll(() => {
    const sources = Object.fromEntries(EXAMPLES.map(([name, code]) => [`src/${name}.mts`, code]));
    project = new Project(EMBEDDED, { 'tsconfig.json': tsconfig({ lib: ['esnext'] }), ...sources });
    project.succeed('tspc');
  });

  test.each(EXAMPLES)('%s', (name, code) => {
    const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map((match) => match[1]);
    expect(promised).not.toEqual([]);
    expect(project.succeed('node', [`dist/${name}.mjs`]).split('\n')).toEqual(
      expect.arrayContaining(promised),
    );
  });
});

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
