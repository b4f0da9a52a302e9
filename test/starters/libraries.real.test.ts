import { tsconfig, type Project } from '../support/project';
import { TS5, TS6, TS7 } from '../support/toolchain';
import { adopt, BLOCKS, expectBuildToFindTypeError, standalone } from './support';

const OPTIONS = { module: 'preserve', types: [], plugins: undefined };
const USE = `import { greeting, later } from './dist/index.js'; console.log(greeting().text, await later());`;

describe.each([
  ['tsup', '9.0.0', TS5.typescript],
  ['tsdown', '0.23.9', TS6.typescript],
  ['tsdown', '0.23.9', TS7.typescript],
])('a library built with %s %s on TypeScript %s', (tool, version, typescript) => {
  let project: Project;
  beforeAll(() => {
    project = standalone({
      'package.json': {
        name: 'library',
        type: 'module',
        // Neither checks types.
        scripts: { build: `tsc --noEmit && ${tool}` },
        devDependencies: { [tool]: version, typescript },
      },
      'tsconfig.json': tsconfig(OPTIONS),
      [`${tool}.config.ts`]: `import { defineConfig } from '${tool}';

export default defineConfig({ entry: ['src/index.ts'], format: ['esm', 'cjs'], dts: true${tool === 'tsdown' ? ', fixedExtension: false' : ''} });
`,
      'src/index.ts': `export * from './blocks.js';`,
      'src/blocks.ts': BLOCKS,
    });
    adopt(project);
  });

  test('runs, and declares the types of what its blocks bind', () => {
    project.succeed('npm', ['run', 'build']);
    expect(project.succeed('node', ['--input-type=module', '-e', USE])).toBe('sync async\n');
    for (const name of ['dist/index.d.ts', 'dist/index.d.cts']) {
      const declared = project.read(name).replace(/\s+/g, ' ');
      expect(declared).toContain('greeting(): { text: string; };');
      expect(declared).toContain('later(): Promise<string>;');
      expect(declared).not.toContain('_with');
    }
  });

  test('a type error fails the build', () => expectBuildToFindTypeError(project, 'src/blocks.ts'));

  // On 7 the plugin needs neither the entry nor a patch.
  if (typescript === TS7.typescript) return;
  test('refuses to write wrong declarations', () => {
    if (tool === 'tsdown') project.write({ 'tsconfig.json': tsconfig(OPTIONS) });
    const { status, output } = project.run(tool);
    expect([status, output]).toEqual([1, expect.stringContaining('would write wrong decl')]);
  });
});
