// The settings of the tools whose set-up depends on what those already say.
import { readText } from '../../../project/files';
import type { Package } from '../Package';
import { configFiles } from './Tool';

export const SETTINGS_FILES = {
  jest: configFiles('jest'),
  mocha: /^\.mocharc\.\w+$/,
  ava: /^ava\.config\.[cm]?js$/,
  nyc: /^(?:\.nycrc(?:\.\w+)?|nyc\.config\.[cm]?js)$/,
  nodemon: /^nodemon\.json$/,
};

export function withoutCommentLines(text: string): string {
  return text.replace(/^\s*(?:\/\/|#).*/gm, '');
}

/** The text of all that the package tells the tool. */
export function settingsOf(tool: keyof typeof SETTINGS_FILES, owner: Package): string {
  const files = owner.configs(SETTINGS_FILES[tool], tool).map(readText).map(withoutCommentLines);
  const inManifest = owner.manifest[tool === 'nodemon' ? 'nodemonConfig' : tool];
  return [...files, JSON.stringify(inManifest ?? '')].join('\n');
}

/** The loaders that read files themselves, apart from ts-node. */
export const OTHER_LOADER = /(?<![.\w{,|])tsx\b|(?:esbuild-|@swc(?:-node)?\/)register|\btsimp\b/;
const REQUIRE_LIST = /\brequire["']?\s*:\s*(?:\[[^\]]*|(?:\s*- .*)+|[^,\n]*)/;

export function requiresOtherLoader(settings: string): boolean {
  return OTHER_LOADER.test(REQUIRE_LIST.exec(settings)?.[0] ?? '');
}
