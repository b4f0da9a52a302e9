// What `scripts/build/carryProtocol.mjs` makes of the runtime's protocol.

/**
 * By name, each declaration with the names of those that it uses. In its text `$name` is a generated name,
 * `GLOBAL` is the global object, `GLOBAL_TYPE` is the type of that, and `«` and `»` enclose the places that
 * a stack trace may show. It compiles under every `lib` and strictness flag.
 */
export type HelperTexts = Readonly<
  Record<string, { readonly text: string; readonly uses: readonly string[] }>
>;

/** Those of `runtime/protocol/carried`. */
export const FUNCTIONS: HelperTexts;

/** Those of `runtime/protocol/rules.ts`. */
export const TYPES: HelperTexts;

/** An absolute path by which to import those types, so that the user's package need not list this one. */
export const TYPES_MODULE: string;
