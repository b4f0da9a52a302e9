// Projects that install for themselves, as a user's do, and get ts-with by `init --apply` alone.
import { execSync } from 'node:child_process';
import { readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { positionOf, Project, type Files } from '../support/project';
import { bunBinary, commandsOf, nodeBinary, type Tools } from '../support/toolchain';

jest.setTimeout(900_000);

/** Both forms and `async with`, without Node's types. */
export const BLOCKS = `import { nullcontext, suppress } from 'ts-with';

export function greeting() {
  with (suppress(RangeError)) <
    throw new RangeError('swallowed');
  >
  with (nullcontext({ text: 'sync' }) as made) {
    return made;
  }
}

export async function later() {
  async with (nullcontext('async') as text) {
    return text;
  }
}
`;

const MANAGERS = {
  npm: () => [],
  pnpm: () => [commandsOf({ pnpm: '12.30.1' })],
  yarn: () => [commandsOf({ '@yarnpkg/cli-dist': '4.18.1' })],
  bun: () => [dirname(bunBinary())],
};

export function standalone(files: Files, manager: keyof typeof MANAGERS = 'npm') {
  const env = {
    YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
    YARN_NPM_REGISTRY_SERVER: execSync('npm config get registry', { encoding: 'utf8' }).trim(),
  };
  return new Project(null, files, { node: nodeBinary(24), bins: MANAGERS[manager](), env });
}

/** What a generator writes into the folder `app`. */
export function generated(generator: Tools, command: string, args: string[]) {
  const project = standalone({});
  project.succeed(command, args, { bins: [commandsOf(generator)], env: { CI: '1' } });
  renameSync(project.path('app'), `${project.folder}-app`);
  rmSync(project.folder, { recursive: true });
  renameSync(`${project.folder}-app`, project.folder);
  return project;
}

/** The project's own files, each with its date. */
export function stamps(project: Project) {
  const names = readdirSync(project.folder).filter((name) => statSync(project.path(name)).isFile());
  return names.map((name) => [name, statSync(project.path(name)).mtimeMs]);
}

/** The README's two commands, and then a clean reinstall, which undoes any patch of a package. */
export function adopt(project: Project) {
  project.succeed('npm', ['install', process.env.TS_WITH_TARBALL!]);
  project.succeed('npx', ['ts-with', 'init', '--apply']);
  const before = stamps(project);
  const again = project.succeed('npx', ['ts-with', 'init', '--apply']);
  expect(again).toMatch(/^(?:Nothing needs to change|init can change nothing more)/);
  expect(again).not.toMatch(/Will not read|WARNING/);
  expect(stamps(project)).toEqual(before);
  project.succeed('npm', ['ci']);
}

export function replaceIn(project: Project, name: string, from: string | RegExp, to: string) {
  expect(project.read(name)).toMatch(from);
  project.write({ [name]: project.read(name).replace(from, to) });
}

/** @param name The file that holds `BLOCKS`. */
export function expectBuildToFindTypeError(project: Project, name: string, manager = 'npm') {
  const wrong = BLOCKS.replace('return made', 'return made.nope');
  const [line, column] = positionOf(wrong, 'nope').split(':');
  project.write({ [name]: wrong });
  const { status, output } = project.run(manager, ['run', 'build']);
  project.write({ [name]: BLOCKS });
  expect(output).toMatch(new RegExp(`blocks.ts[(:]${line}[,:]${column}\\b`));
  expect(output).toContain("Property 'nope' does not exist");
  expect(status).not.toBe(0);
}

/** The lint script finds nothing in `BLOCKS`, and finds `statement` where it stands in a block. */
export function expectLintInPlace(project: Project, name: string, statement: string) {
  expect(project.succeed('npm', ['run', 'lint'])).not.toContain('blocks.ts');
  const wrong = BLOCKS.replace('as made) {', `$& ${statement}`);
  project.write({ [name]: wrong });
  const { output } = project.run('npm', ['run', 'lint']);
  project.write({ [name]: BLOCKS });
  expect(output).toMatch(new RegExp(`blocks.ts[:\\s]+${positionOf(wrong, statement)}\\b`));
}
