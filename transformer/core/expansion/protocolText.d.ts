/**
 * The functions of `runtime/protocol/carried`, by name, as `scripts/build/carryProtocol.mjs` has made them into
 * text. In it `$name` is a generated name and `GLOBAL` is the global object. It compiles under every `lib`
 * and strictness flag.
 */
export const FUNCTIONS: Readonly<
  Record<string, { readonly text: string; readonly uses: readonly string[] }>
>;
