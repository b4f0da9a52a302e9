// `tsc -b` trusts a build-info file that is newer than the sources, so it would not notice that the
// expander has changed. Each one therefore records which ts-with wrote it.
import { fingerprint } from '../../project/version';
import type { Options } from './projects';

function stamp(): string {
  return `,"tsWith":"${fingerprint()}"}`;
}

export function isBuildInfo(path: string, projects: Iterable<{ options: Options }>): boolean {
  if (path.endsWith('.tsbuildinfo')) return true;
  for (const { options } of projects) if (options.tsBuildInfoFile === path) return true;
  return false;
}

export function stamped(buildInfo: string): string {
  return buildInfo.slice(0, buildInfo.lastIndexOf('}')) + stamp();
}

/** What the compiler wrote, or `undefined` if this ts-with did not stamp it. */
export function unstamped(text: string | undefined): string | undefined {
  return text?.endsWith(stamp()) ? `${text.slice(0, -stamp().length)}}` : undefined;
}
