// The part of a build-info file that a watch uses between builds. Its files count from one.
import { joinPaths, parentOf } from '../../project/paths';

interface Fields {
  readonly fileNames: readonly string[];
  readonly fileInfos: (string | { readonly affectsGlobalScope?: boolean })[];
  readonly fileIdsList?: readonly (readonly number[])[];
  readonly referencedMap?: readonly (readonly [file: number, list: number])[];
  emitSignatures?: readonly (number | readonly [file: number, ...unknown[]])[];
}

/** In place of a file's hashes. No text has it. */
const UNKNOWN = 'unknown';

export class BuildRecord {
  readonly #fields: Fields;
  /** The program's files, by their numbers. The default libraries are left out. */
  readonly #paths = new Map<number, string>();
  readonly #importers = new Map<string | undefined, string[]>();
  readonly #global = new Set<string>();
  readonly #forgotten = new Set<number>();

  constructor(
    path: string,
    text: string,
    programFiles: Iterable<string>,
    canonical: (path: string) => string,
  ) {
    this.#fields = JSON.parse(text) as Fields;
    const { fileNames, fileInfos, fileIdsList = [], referencedMap = [] } = this.#fields;
    const spellings = new Map([...programFiles].map((one) => [canonical(one), one]));
    for (const [index, name] of fileNames.entries()) {
      const file = spellings.get(canonical(joinPaths(parentOf(path), name)));
      if (file === undefined) continue;
      this.#paths.set(index + 1, file);
      this.#importers.set(file, []);
      const info = fileInfos[index];
      if (typeof info === 'object' && info.affectsGlobalScope) this.#global.add(file);
    }
    for (const [id, list] of referencedMap) {
      const importer = this.#paths.get(id);
      for (const imported of importer ? fileIdsList[list - 1]! : [])
        this.#importers.get(this.#paths.get(imported))?.push(importer!);
    }
  }

  has(path: string): boolean {
    return this.#importers.has(path);
  }

  /** `paths` and all that import them, however indirectly; nothing if one of those is global. */
  withImporters(paths: Iterable<string>): Set<string> | undefined {
    const all = new Set(paths);
    for (const path of all) {
      if (this.#global.has(path) || !this.has(path)) return undefined;
      for (const importer of this.#importers.get(path)!) all.add(importer);
    }
    return all;
  }

  /**
   * Makes the next build compile these files, even if they are by then as it remembers them.
   * Gives the new text, if that differs.
   */
  forget(paths: ReadonlySet<string>): string | undefined {
    const fields = this.#fields;
    const isForgotten = (id: number): boolean => paths.has(this.#paths.get(id)!);
    const fresh = [...this.#paths.keys()].filter(
      (id) => isForgotten(id) && !this.#forgotten.has(id),
    );
    if (fresh.length === 0) return undefined;
    for (const id of fresh) {
      const info = fields.fileInfos[id - 1];
      const hashes = { version: UNKNOWN, signature: UNKNOWN };
      fields.fileInfos[id - 1] = typeof info === 'string' ? UNKNOWN : { ...info, ...hashes };
      this.#forgotten.add(id);
    }
    fields.emitSignatures = fields.emitSignatures?.filter(
      (entry) => !isForgotten(typeof entry === 'number' ? entry : entry[0]),
    );
    return JSON.stringify(fields);
  }
}
