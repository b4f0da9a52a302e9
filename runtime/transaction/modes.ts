const LEVELS = ['read uncommitted', 'read committed', 'repeatable read', 'serializable'] as const;

/** How a transaction is to run. */
export interface TransactionOptions {
  readonly isolationLevel?: (typeof LEVELS)[number] | undefined;
  readonly readOnly?: boolean | undefined;
}

/** The options as SQL, or `''` if none is asked for. Only words from a fixed list get through. */
export const modesOf = (options: TransactionOptions, usualLevel?: string): string => {
  const { isolationLevel = usualLevel, readOnly, ...unknown } = options;
  if (
    Object.keys(unknown).length ||
    (isolationLevel && !LEVELS.includes(isolationLevel as never))
  ) {
    throw new TypeError(`Expected readOnly or an isolationLevel: ${LEVELS.join()}`);
  }
  return [
    ...(isolationLevel ? [`ISOLATION LEVEL ${isolationLevel}`] : []),
    ...(readOnly ? ['READ ONLY'] : []),
  ].join();
};
