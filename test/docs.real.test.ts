// The docs' examples, used as a reader would use them.
import { EMBEDDED } from './runtime/databases/support';
import { fences, PAGES } from './support/docs';
import { Project, tsconfig } from './support/project';

const EXAMPLES = PAGES.flatMap((page) =>
  fences(page, 'ts').map((code, i) => [`${page}-${i + 1}`, code]),
);

describe('an example prints what its comments say, in their order', () => {
  let project: Project;
  beforeAll(() => {
    const sources = Object.fromEntries(EXAMPLES.map(([name, code]) => [`src/${name}.mts`, code]));
    project = new Project(EMBEDDED, { 'tsconfig.json': tsconfig({ lib: ['esnext'] }), ...sources });
    project.succeed('tspc');
  });

  test.each(EXAMPLES)('%s', (name, code) => {
    const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map((match) => match[1]);
    expect(promised).not.toEqual([]);
    const printed = project.succeed('node', [`dist/${name}.mjs`]).split('\n');
    expect(printed.filter((line) => promised.includes(line))).toEqual(promised);
  });
});
