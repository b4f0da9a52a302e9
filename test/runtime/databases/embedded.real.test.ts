import type { Project } from '../../support/project';
import { nodeBinary } from '../../support/toolchain';
import { build, EMBEDDED, expectToPass } from './support';

let project: Project;
beforeAll(() => {
  project = build(EMBEDDED, ['suite', 'sqlite', 'embedded', 'locks']);
});

test('transactions on node:sqlite, sql.js and PGlite, with and without Drizzle', () => {
  expectToPass(project, 'embedded', { node: nodeBinary(22) });
});

test('scoped and released on real locks', () => {
  expectToPass(project, 'locks', { node: nodeBinary(24) });
});
