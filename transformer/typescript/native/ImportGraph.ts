// Which files of a program import which. A file is asked about when first needed, and again after an edit.
import type { Program, Server } from './api';

interface Links {
  readonly imports: readonly string[];
  /** Whether other files can see its declarations without importing it. */
  readonly isGlobal: boolean;
}

export class ImportGraph {
  readonly #links = new Map<string, Links>();

  /** @param files Those of the program, which stay the same. */
  constructor(
    private readonly server: Server,
    private readonly files: ReadonlySet<string>,
  ) {}

  forget(path: string): void {
    this.#links.delete(path);
  }

  /** `paths` and all that import them, however indirectly; nothing if one of those is global. */
  withImporters(program: Program, paths: Iterable<string>): Set<string> | undefined {
    const importers = new Map([...this.files].map((path): [string, string[]] => [path, []]));
    for (const path of this.files) {
      if (!this.#links.has(path)) this.#links.set(path, this.#ask(program, path));
      for (const imported of this.#links.get(path)!.imports) importers.get(imported)?.push(path);
    }
    const all = new Set(paths);
    for (const path of all) {
      if (this.#links.get(path)!.isGlobal) return undefined;
      for (const importer of importers.get(path)!) all.add(importer);
    }
    return all;
  }

  #ask(program: Program, path: string): Links {
    if (program.getSourceFileMetadata(path)?.isDefaultLibrary)
      return { imports: [], isGlobal: true };
    const { imports, moduleAugmentations, externalModuleIndicator } = program.getSourceFile(path)!;
    const resolve = program.getResolvedModuleFromModuleSpecifier;
    const resolved = this.server.batch(...imports.map((specifier) => resolve.gen(specifier, path)));
    return {
      imports: resolved.flatMap((module) => module?.resolvedFileName ?? []),
      isGlobal: !externalModuleIndicator || moduleAugmentations.length > 0,
    };
  }
}
