// One real build. tsPatch.real.test.ts has the rest.
import { MANAGERS, PROGRAM, PROGRAM_OUTPUT } from '../../support/fixtures';
import { Project, tsconfig } from '../../support/project';
import { TS5 } from '../../support/toolchain';

test('tspc builds a program with blocks, which runs', () => {
  const project = new Project(TS5, {
    'tsconfig.json': tsconfig(),
    'src/managers.ts': MANAGERS,
    'src/program.ts': PROGRAM,
    'src/main.ts': `import { main } from './program.js';\nvoid main(false);\n`,
  });
  expect(project.succeed('tspc')).toBe('');
  expect(project.succeed('node', ['dist/main.js'])).toBe(PROGRAM_OUTPUT);
});
