/** Something that a package needs. */
export interface Task {
  readonly text: string;
  /** Whether `--apply` does it. */
  readonly isAutomatic?: boolean;
  /** A command that can damage sources until this is done. */
  readonly rewrites?: string;
}
