/** What `ts-with build` or `ts-with check` is asked to do. */
export interface Request {
  /** The absolute path of a tsconfig.json. */
  readonly configPath: string;
  /** If false, nothing at all is written. */
  readonly emit: boolean;
  readonly watch: boolean;
  /** These two override the options of the same names in tsconfig.json. */
  readonly pretty?: boolean;
  readonly preserveWatchOutput?: boolean;
  readonly prettyByDefault: boolean;
}

/** tsc's exit codes. */
export enum Exit {
  Success = 0,
  ErrorsWithoutOutput = 1,
  ErrorsWithOutput = 2,
}
