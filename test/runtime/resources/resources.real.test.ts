import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Project, tsconfig } from '../../support/project';
import { redis } from '../../support/servers';
import { nodeBinary, TS5 } from '../../support/toolchain';
import { ALL_PASSED } from '../databases/support';

const TOOLS = {
  ...TS5,
  esbuild: '0.28.2',
  ioredis: '6.2.0',
  redis: '6.4.0',
  rxjs: '7.8.2',
  ws: '8.23.4',
};
const FILES = [
  'resources/program.ts',
  'databases/program/support/helpers.ts',
  'databases/program/support/Wire.ts',
];

let project: Project;
beforeAll(() => {
  const sources = FILES.map((file) => [`src/${file}`, readFileSync(join(__dirname, '..', file))]);
  project = new Project(TOOLS, { 'tsconfig.json': tsconfig(), ...Object.fromEntries(sources) });
  project.succeed('tspc', ['--noCheck']);
  project.succeed('esbuild', [
    'dist/resources/program.js',
    '--bundle',
    '--minify',
    '--platform=node',
    '--outfile=minified.js',
  ]);
});

test.each([
  [20, 'dist/resources/program.js'],
  [22, 'dist/resources/program.js'],
  [24, 'dist/resources/program.js'],
  [22, 'minified.js'],
] as const)('closing on real objects, on Node %i from %s', async (major, program) => {
  async with (redis() as port) {
    const options = { node: nodeBinary(major), env: { REDIS_PORT: `${port}` }, timeout: 90_000 };
    expect(project.succeed('node', ['--test-reporter=spec', program], options)).toMatch(ALL_PASSED);
  }
});
