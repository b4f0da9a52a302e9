import type ts from 'typescript';
import type { ConfigCode } from '../../../project/configs/ConfigCode';
import type { Package } from '../Package';

/** A tool that is set up in its configuration. */
export interface Tool {
  readonly name: string;
  /** Its package, and its command. */
  readonly id: string;
  /** More commands that go by the same configuration. */
  readonly commands?: readonly string[];
  /** The names of its configuration files. */
  readonly files: RegExp;
  /** The key under which package.json may hold its configuration. */
  readonly manifestKey?: string;
  /** The exact lines, for a person to add. */
  readonly advice: string;
  /** Whether those lines have an import, which settings in JSON cannot take. */
  readonly needsImport?: boolean;
  /** The name and text of a configuration, for a package that uses the tool without one. */
  readonly create?: readonly [string, string];
  /** The way to run it that rewrites sources. */
  readonly rewrites?: string;
  /** Whether there is anything to set up in that package, if there is not in all. */
  applies?(owner: Package): boolean;
  /** The configurations that another tool's configuration names for it. */
  namedConfigs?(owner: Package): string[];
  /** Whether it looks for a configuration in the folders above. */
  inherits?(owner: Package): boolean;
  /** Why no configuration can make it work in that package, and what to do. */
  obstacle?(owner: Package): string | undefined;
  /** What a configuration has that reads files before our plugin can, and what to do. */
  conflict?(text: string): string | undefined;
  isSetUp?(text: string): boolean;
  edit(code: ConfigCode, config: ts.Node): void;
  undo(code: ConfigCode, config: ts.Node): void;
  /** A line that may end a configuration in YAML which has no `plugins`. */
  readonly yamlLine?: string;
}

export function configFiles(id: string): RegExp {
  return new RegExp(String.raw`^${id}(?:\.\w+)?\.config(?:\.\w+)?\.(?:[cm]?[jt]s|json)$`);
}
