// The declaration files that a build of a project would write, for the projects that import it.
import type { OutputOrigin } from '../../project/origins';
import type { InstalledTypeScript } from '../../project/compilers';
import type { WithReads } from './cache/ReadRecorder';
import { loadCompiler } from './compilers/loadCompiler';
import { RunDisk, type Declarations } from './RunDisk';
import { declarationOptions } from './runOptions';
import { toolsFor } from './tools';

/** What a package sees of one that is waiting for it. In a circle, a first build sees no more. */
const NOT_YET: WithReads<Declarations> = { value: {}, reads: {} };

const projects = new Map<string, WithReads<Declarations>>();

function declare(typescript: InstalledTypeScript, configPath: string): WithReads<Declarations> {
  const disk = new RunDisk(configPath, declarationsOf);
  const compiler = loadCompiler(typescript, disk);
  try {
    const config = compiler.readConfig(configPath);
    const texts = compiler.declare({ ...config, options: declarationOptions(config.options) });
    const value = Object.fromEntries(texts);
    return { value, reads: disk.recorder.reads };
  } finally {
    compiler.close();
  }
}

function cachedOrDeclared({ source, configPath }: OutputOrigin): WithReads<Declarations> {
  const { typescript, cache } = toolsFor(source, configPath);
  const slot = ['declarations', configPath];
  const cached = cache?.get<Declarations>(slot, []);
  if (cached) return cached;
  const declarations = declare(typescript, configPath);
  cache?.set(slot, [], declarations);
  return declarations;
}

export function declarationsOf(origin: OutputOrigin): WithReads<Declarations> {
  const { configPath } = origin;
  if (!projects.has(configPath)) {
    projects.set(configPath, NOT_YET);
    try {
      projects.set(configPath, cachedOrDeclared(origin));
    } catch (error) {
      projects.delete(configPath);
      throw error;
    }
  }
  return projects.get(configPath)!;
}
