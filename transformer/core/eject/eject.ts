// Turns the blocks of one file into try statements that people can maintain.
import { applyEdits } from '../mapping/edits';
import { SAME_NODES, standIn } from '../mapping/standIn';
import type { Syntax } from '../syntax/block';
import { withoutIgnores } from './comments';
import { Converter } from './Converter';
import { importFormOf, type ModuleOptions } from './importForm';
import { importOf, placeImport, type Helper } from './imports';
import { withDirectivesFollowing } from './lint/movedLines';
import { withoutOurRules } from './lint/ourRules';
import { loopsOf, type Loops } from './loops';
import { EjectedNames } from './names';
import { brokenDirectives, coveredLines, excusedErrors, type Obstacle } from './obstacles';
import { siteOf } from './Site';
import { styleOf } from './style';
import { ParsedText } from './ParsedText';

export interface EjectOptions extends ModuleOptions {
  readonly noImplicitAny: boolean;
}

export type Ejected = { readonly code: string } | { readonly obstacles: readonly Obstacle[] };

function unconverted(start: number): Ejected {
  const message =
    'ts-with cannot convert this with-block safely. Write it as a try statement by hand.';
  return { obstacles: [{ start, message }] };
}

function helpersOf({ blocks }: Syntax, { switched }: Loops): Helper[] {
  const enters = blocks.map(({ async }): Helper => (async ? 'enterAsync' : 'enter'));
  const rethrows: Helper[] = switched.size < blocks.length ? ['rethrowUnless'] : [];
  return [...new Set(enters.sort()), ...rethrows];
}

/** @param syntax What `findBlocks` gives for `source`. */
export function eject(
  source: string,
  fileName: string,
  syntax: Syntax,
  options: EjectOptions,
): Ejected {
  const { blocks, problems, errors } = syntax;
  if (problems.length + errors.length > 0)
    return { obstacles: problems.length > 0 ? problems : errors };

  const tree = new ParsedText(standIn(source, blocks, SAME_NODES), fileName);
  const sites = blocks.flatMap((block) => siteOf(block, tree) ?? []);
  const missed = blocks.find((block, index) => sites[index]?.block !== block);
  if (missed) return unconverted(missed.start);

  const form = importFormOf(tree, syntax, options);
  const obstacles = [
    ...(typeof form === 'string' ? [] : [form]),
    ...excusedErrors(syntax, tree, options.noImplicitAny),
    ...brokenDirectives(syntax, tree),
  ];
  if (typeof form !== 'string' || obstacles.length > 0) return { obstacles };

  const [style, names] = [styleOf(tree), new EjectedNames(tree)];
  // Without that option, a variable that is assigned later has no type at all.
  const loops = loopsOf(options.noImplicitAny ? sites : [], tree);
  const { statement, calls } = importOf(helpersOf(syntax, loops), form, names, style);
  const covered = coveredLines(tree);
  const plan = { source, tree, sites, style, names, calls, loops, covered };

  const { text, pieces } = new Converter(plan).convert();
  let converted = new ParsedText(text, fileName);
  if (converted.file.parseDiagnostics.length > 0) return unconverted(blocks[0]!.start);
  const revise = (next: string): void => {
    if (next !== converted.text) converted = new ParsedText(next, fileName);
  };
  revise(withDirectivesFollowing(tree, converted, pieces, style.newline));
  revise(withoutOurRules(converted.text, fileName));
  revise(withoutIgnores(converted));
  return { code: applyEdits(converted.text, [placeImport(statement, converted, style)]) };
}
