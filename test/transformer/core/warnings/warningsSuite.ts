import { Project } from '../../../support/project';
import type { Tools } from '../../../support/toolchain';
import { configWith, found, SOURCE, WARNINGS } from './warningCases';

/** What a command that builds must do with warnings. */
export function warningsSuite(tools: Tools, command: string, ...args: string[]) {
  const options = { noEmitOnError: true, incremental: true, tsBuildInfoFile: 'dist/.tsbuildinfo' };
  const create = (entry) =>
    new Project(tools, { 'tsconfig.json': configWith(entry, options), 'src/main.ts': SOURCE });

  test('warns once of each, and builds as before; then fails once the entry says strict', () => {
    const project = create({});
    const { status, output } = project.run(command, args);
    expect([status, found(output, 'warning'), project.has('dist/main.js')]).toEqual([
      0,
      WARNINGS,
      true,
    ]);
    expect(output.trim().split('\n')).toHaveLength(WARNINGS.length);

    project.write({ 'tsconfig.json': configWith({ strict: true }, options) });
    expect(found(project.run(command, args).output, 'error')).toEqual(WARNINGS);
  });

  test('says nothing of a file that is not checked, and goes on if that is only mentioned', () => {
    const project = create({});
    project.write({ 'src/main.ts': SOURCE.replace(/.*/, '// @ts-nocheck') });
    expect(project.succeed(command, args)).toBe('');
    project.write({ 'src/main.ts': SOURCE.replace(/.*/, '// No @ts-nocheck here') });
    expect(found(project.succeed(command, args), 'warning')).toEqual(WARNINGS);
  });

  test('with strict, fails and writes nothing until they are fixed', () => {
    const project = create({ strict: true });
    for (const _ of [1, 2]) {
      const { status, output } = project.run(command, args);
      expect([status! > 0, found(output, 'error'), project.has('dist/main.js')]).toEqual([
        true,
        WARNINGS,
        false,
      ]);
      expect(output.trim().split('\n')).toHaveLength(WARNINGS.length);
    }
    project.write({ 'src/main.ts': SOURCE.replace(/\/\*!\d+\*\//g, '/* ts-with-ignore */') });
    expect([project.succeed(command, args), project.has('dist/main.js')]).toEqual(['', true]);
  });
}
