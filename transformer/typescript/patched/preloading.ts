/** `NODE_OPTIONS`, with these files of this folder loaded into every process that Node starts. */
export function preloading(...names: ('tsc' | 'typescript')[]): string {
  const { NODE_OPTIONS = '' } = process.env;
  const flags = names.map(
    (name) => `--require "${require.resolve(`./${name}`).replace(/["\\]/g, '\\$&')}"`,
  );
  return [NODE_OPTIONS, ...flags.filter((flag) => !NODE_OPTIONS.includes(flag))].join(' ').trim();
}
