// A project with blocks, and its twin, which has them written out and is built by the plain compiler.
import { cpSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { expanded } from '../../support/programs';
import { Project, type Files, type RunOptions } from '../../support/project';
import type { Tools } from '../../support/toolchain';

const OUTPUT_FOLDERS = ['dist', 'types'];

export const WAYS_TO_RUN = [
  ['ts-with', 'run'],
  ['node', '--import', 'ts-with/register'],
];

export class Twins {
  readonly project: Project;
  readonly twin: Project;

  constructor(tools: Tools, files: Files, defaults: RunOptions = {}) {
    this.project = new Project(tools, {}, defaults);
    this.twin = new Project(tools, {}, defaults);
    this.write(files);
  }

  write(files: Files) {
    this.project.write(files);
    for (const [name, content] of Object.entries(files))
      this.twin.write({ [name]: typeof content === 'string' ? expanded(content, name) : content });
  }

  /** Links a folder into `node_modules`, as a package manager does for a workspace. */
  link(name: string, folder: string) {
    for (const one of [this.project, this.twin]) {
      const path = one.path(`node_modules/${name}`);
      mkdirSync(dirname(path), { recursive: true });
      symlinkSync(one.path(folder), path);
    }
  }

  /** Builds the twin's projects in this order, whatever the dates of their files. */
  build(...projects: string[]) {
    for (const one of projects) this.twin.succeed('tsc', ['-b', '--force', one]);
  }

  /** Gives the project the twin's output in these folders, as if it had been built too. */
  shareOutput(...folders: string[]) {
    for (const folder of folders)
      for (const name of readdirSync(this.twin.path(folder)))
        if (OUTPUT_FOLDERS.includes(name)) {
          const path = `${folder}/${name}`;
          cpSync(this.twin.path(path), this.project.path(path), { recursive: true });
        }
  }

  removeOutput(...folders: string[]) {
    for (const folder of folders)
      for (const name of OUTPUT_FOLDERS)
        rmSync(this.project.path(`${folder}/${name}`), { recursive: true, force: true });
  }

  /** Gives what both print. */
  expectAlike(source: string, output: string, way = 0) {
    const built = this.twin.run('node', [output]);
    const [command, ...args] = WAYS_TO_RUN[way % WAYS_TO_RUN.length];
    const ran = this.project.run(command, [...args, source]);
    const shown = ({ status, stdout, stderr }) => ({
      status,
      stdout,
      error: /^\w*Error.*/m.exec(stderr)?.[0],
    });
    expect(shown(ran)).toEqual(shown(built));
    return built.stdout;
  }
}
