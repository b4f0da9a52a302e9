// The commands that never read TypeScript's syntax.
import type { Package } from '../Package';
import { PACKAGE_MANAGERS, type Command } from './commands';

const PROGRAMS = new Set(
  [
    // The shell's and the system's.
    ': [ [[ cat cd chmod cp cut date diff dirname echo exit export false for git grep gzip head ln ls',
    'mkdir mv open popd printf pushd pwd rm rmdir rsync set sleep sort tail tar tee test touch true',
    'unset wc which zip',
    // Their portable twins.
    'copyfiles cpx cpy del del-cli make-dir mkdirp ncp premove rimraf shx trash wait-on',
    // These read a build's output, or other languages.
    'attw codecov coveralls cspell gh-pages http-server markdownlint markdownlint-cli2 postcss',
    'publint sass serve stylelint tailwindcss terser tsc-alias uglifyjs',
    // For releases and repositories.
    'changeset commitlint husky is-ci manypkg np patch-package sherif sort-package-json syncpack',
  ].flatMap((line) => line.split(' ')),
);

/** All that these run is scripts, which are judged where they stand. */
const SCRIPT_RUNNERS = /^(?:npm-run-all2?|run-[sp]|turbo|(?:npm|pnpm|yarn|bun):.+)$/;

const MANAGERS_OWN =
  /^(?:install|i|ci|add|link|pack|publish|version|audit|outdated|dedupe|prune|rebuild)$/;

/** With these, a package manager runs something that is no script of this workspace. */
const LEAVES_SCRIPTS = /^(?:exec|dlx|x|-C|--(?:prefix|dir|cwd)(?:=.*)?)$/;

export function isHarmless({ name, args, isElsewhere }: Command, owner: Package): boolean {
  if (PROGRAMS.has(name)) return true;
  if (isElsewhere) return false;
  if (SCRIPT_RUNNERS.test(name)) return true;
  if (!PACKAGE_MANAGERS.includes(name) && name !== 'lerna') return false;
  const words = args.map(({ value }) => value);
  if (words.some((word) => LEAVES_SCRIPTS.test(word))) return false;
  if (name === 'npm' || name === 'lerna' || MANAGERS_OWN.test(words[0] ?? 'install')) return true;
  return words.some((word) => owner.workspace.some((one) => one.isScript(word)));
}
