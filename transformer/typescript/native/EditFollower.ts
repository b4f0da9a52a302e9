// Follows edits in the programs that the compiler keeps open. A build reads every file again, which
// takes twenty times as long. Wherever the two could differ, this gives up and leaves it to a build.
import { readProjects, hasReferences, type Projects } from '../builds/projects';
import type { Diagnostic, Snapshot } from './api';
import { EditedProject } from './EditedProject';
import type { Findings, Outcome } from './pass';
import type { BuildSession } from './BuildSession';

function references(projects: Projects, from: string, to: string): boolean {
  return from !== to && readProjects([from], (path) => projects.get(path)).has(to);
}

export class EditFollower {
  readonly #edited = new Map<string, EditedProject>();
  #snapshot: Snapshot;
  #findings: Findings;
  /** The project that has syntax errors. A build reports nothing else of it. */
  #unparsable: string | undefined;

  constructor(
    private readonly session: BuildSession,
    private readonly built: Outcome,
  ) {
    this.#snapshot = built.snapshot();
    this.#findings = built;
  }

  dispose(): void {
    this.#snapshot.dispose();
  }

  /** What a build would report. After `undefined`, this object is of no more use. */
  follow(paths: readonly string[]): Findings | undefined {
    const project = this.#projectOf(paths);
    if (!project || (this.#unparsable ?? project.configPath) !== project.configPath) return;
    for (const path of paths) if (!this.session.disk.sources.refresh(path)) return;

    const earlier = this.#snapshot;
    this.#snapshot = earlier.update({
      fileNotifications: { changed: paths },
      ensurePrograms: true,
    });
    try {
      const result = project.follow(paths, earlier, this.#snapshot, this.#findings);
      if (!result) return;
      const { findings, syntaxErrors } = result;
      this.#findings = findings;
      this.#unparsable = syntaxErrors.length > 0 ? project.configPath : undefined;
      if (syntaxErrors.length === 0) return findings;
      const isOther = ({ fileName }: Diagnostic): boolean => !project.files.has(fileName!);
      return { ...findings, errors: [...syntaxErrors, ...findings.errors.filter(isOther)] };
    } finally {
      earlier.dispose();
    }
  }

  /** The one project that compiles these files, if it is as a build saw it. */
  #projectOf(paths: readonly string[]): EditedProject | undefined {
    const { projects } = this.session.disk.sources;
    const { dry, clean, stopBuildOnErrors } = this.session.request.solution ?? {};
    if (dry || clean || stopBuildOnErrors) return;
    const all = [...projects.keys()].filter((path) => projects.get(path)!.fileNames.length > 0);
    const holders = all.filter((configPath) => {
      const names = this.#snapshot.getConfiguredProject(configPath)?.program.getSourceFileNames();
      return !names || paths.some((path) => names.includes(path));
    });
    // An open project reads the sources of those that it references, and a build their declarations.
    const owner = holders.find((path) => !hasReferences(projects.get(path)));
    if (!owner || holders.some((path) => path !== owner && !references(projects, path, owner)))
      return;
    if (!this.#edited.has(owner)) {
      const hasDependents = all.some((path) => references(projects, path, owner));
      const project = new EditedProject(this.session, owner, hasDependents, this.#snapshot);
      if (!project.wasCheckedWhole(this.#snapshot, this.built)) return;
      this.#edited.set(owner, project);
    }
    return this.#edited.get(owner);
  }
}
