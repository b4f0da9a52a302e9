/** Lets `import x from`, `require(…)` and `require(…).default` all give `value`. */
export function defaultExport<T extends object>(value: T): T & { default: T } {
  return Object.assign(value, { default: value });
}
