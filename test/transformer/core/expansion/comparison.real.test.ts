// Published sources with blocks, against the same with try/finally, by hand and ejected. Set COMPARE to widen it:
// COMPARE='rxjs@7.8.2/src zod@4.1.12/src' COMPARE_SEED=7 npm run test:real -- comparison
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Project, tsconfig } from '../../../support/project';
import { install } from '../../../support/toolchain';
import { HOLDERS, wrapped } from '../../../support/wrapped';
import { inAnyOrder } from './inAnyOrder';
import { CHECKERS } from './typesSupport';

const SEED = Number(process.env.COMPARE_SEED ?? 343);
const SOURCES = (process.env.COMPARE ?? 'rxjs@7.8.2/src').split(' ');

function sidesOf(spec: string) {
  const [, name, version, folder] = /^(.+)@([^/]+)\/(.*)$/.exec(spec)!;
  const root = join(install({ [name]: version }), 'node_modules', name, folder);
  const names = readdirSync(root, { recursive: true, encoding: 'utf8' }).sort();
  const files = names
    .filter((file) => /\.tsx?$/.test(file) && !/\btests?\b|benchmarks/.test(file))
    .map((file, i) => ({
      file,
      ...wrapped(file, readFileSync(join(root, file), 'utf8'), SEED + i * 7919, 0.4),
    }));
  expect(files.reduce((sum, { count }) => sum + count, 0)).toBeGreaterThan(100);
  return ['blocks', 'byHand', 'ejectable'].map((side) =>
    Object.fromEntries(files.map((one) => [`src/${one.file}`, one[side]])),
  );
}

function outcomeOf(tools, files, strict: boolean, ejects = false) {
  const options = {
    strict,
    noErrorTruncation: true,
    module: 'preserve',
    lib: ['esnext', 'dom'],
    jsx: 'preserve',
    declaration: true,
    emitDeclarationOnly: true,
    noImplicitReturns: true,
    noFallthroughCasesInSwitch: true,
    allowUnreachableCode: false,
    allowImportingTsExtensions: true,
  };
  const project = new Project(tools, {
    ...files,
    'src/holders.d.ts': HOLDERS,
    'tsconfig.json': tsconfig(options),
  });
  if (ejects) project.succeed('ts-with', ['eject', '--apply', '--force']);
  const { output } = ejects ? project.run('tsc') : project.run('ts-with', ['build']);
  const errors = [...output.matchAll(/^(.+)\((\d+),\d+\): error (.*)/gm)].map(([, ...parts]) =>
    parts.join(' '),
  );
  const declarations = readdirSync(project.path('dist'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.d.ts'))
    .map((name) => [name, project.read(`dist/${name}`)]);
  return { errors, declarations: Object.fromEntries(declarations) };
}

/** Where the hand-written constant depends on itself, its type is lost, and a block may do better. */
function comparable(errors: string[], byHand: string[]) {
  const circular = byHand
    .filter((error) => /TS7022: '(manager|bound)/.test(error))
    .map((error) => error.split(' ')[0]);
  return errors
    .filter((error) => !circular.includes(error.split(' ')[0]))
    .map(inAnyOrder)
    .sort();
}

describe.each(SOURCES)('%s', (spec) => {
  describe.each(CHECKERS)('on TypeScript %s', (_version, tools) => {
    test.each([true, false])('has the same errors and declarations, with strict %s', (strict) => {
      const sides = sidesOf(spec);
      const [blocks, byHand] = sides.slice(0, 2).map((files) => outcomeOf(tools, files, strict));
      expect(byHand.errors.filter((error) => error.includes("'symbol'")).length).toBeGreaterThan(
        50,
      );
      const [found, expected] = [blocks, byHand].map(({ errors }) =>
        comparable(errors, byHand.errors),
      );
      // The documented limit: without `noImplicitAny`, a target in a loop may be `any`.
      const isLost = (error) => !strict && error.includes("'bigint'") && !found.includes(error);
      expect(found).toEqual(expected.filter((error) => !isLost(error)));
      expect(blocks.declarations).toEqual(byHand.declarations);

      if (!strict && !process.env.COMPARE) return;
      const ejected = outcomeOf(tools, sides[2], strict, true);
      // Its lines have moved.
      const unplaced = (errors: string[]) => errors.map((one) => one.replace(/ \d+/, '')).sort();
      expect(unplaced(comparable(ejected.errors, byHand.errors))).toEqual(unplaced(found));
      expect(ejected.declarations).toEqual(blocks.declarations);
    });
  });
});
