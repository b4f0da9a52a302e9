// The expansion as each kind of tool gets it, in this process.
import ts from 'typescript';
import * as helpers from 'ts-with/helpers';
import { expand } from 'ts-with/transformer';
import { expandToRun } from '../../../../dist/transformer/core/expandToRun';
import { Expansion } from '../../../../dist/transformer/core/expansion/Expansion';
import { idleCode } from '../../../../dist/transformer/core/expansion/template';
import { isUserError } from '../../../../dist/transformer/core/UserError';
import { open, serviceOn } from '../mapping/service';
import { FLOW_PRELUDE, flowProgram } from './flowPrograms';

const SEEDS = Array.from({ length: 150 }, (_, i) => i + 1);

test('for a checker, random functions get the errors of their hand-written twins', () => {
  const programs = SEEDS.map(flowProgram);
  const [blocks, hand] = ['blocks', 'hand'].map(
    (side) => programs.map((one) => one[side]).join('') + FLOW_PRELUDE,
  );
  const options = {
    strict: true,
    allowUnreachableCode: false,
    lib: ['lib.es2018.d.ts'],
    types: [],
  };
  /** For each function, its errors as `line code`. */
  const errorsOf = (text: string, errors: readonly { start?: number; code: number }[]) => {
    const found = SEEDS.map(() => new Set<string>());
    for (const { start, code } of errors) {
      const before = text.slice(0, start);
      found[before.split('export {};').length - 1]?.add(`${before.split('\n').length} ${code}`);
    }
    return found.map((one) => [...one].sort().join());
  };
  const own = errorsOf(blocks, open(blocks, options).diagnostics('semantic'));
  const twins = errorsOf(hand, serviceOn('/a.ts', hand, options).getSemanticDiagnostics('/a.ts'));
  // The slow test of these programs says why unreachable code and circular types are left out.
  const compared = [...SEEDS.keys()].filter((i) => !/ 702[27]/.test(twins[i]));
  const circular = compared.filter((i) => own[i].includes(' 7022'));
  expect(compared.filter((i) => own[i] !== twins[i])).toEqual(circular);
  expect(circular.length).toBeLessThan(compared.length / 30);
  expect(compared.filter((i) => twins[i]).length).toBeGreaterThan(SEEDS.length / 10);
});

test("for a checker, an object literal's methods take their types from the protocol", () => {
  const source =
    'with ({ __enter__() {}, __exit__(type, error, trace) { use(trace?.length); } }) {}';
  expect(open(source).diagnostics('semantic')).toEqual([]);
});

test('without its idle statements, the typed shape is the plain one', () => {
  const source = SEEDS.slice(0, 30)
    .map((seed) => flowProgram(seed).blocks)
    .join('');
  const [typed, plain] = ['typed', 'plain'].map((shape) => Expansion.of(source, 'a.ts', { shape }));
  const userCode = ({ code, helpersStart }) => code.slice(0, helpersStart);
  const idle = userCode(typed).match(idleCode(typed.names));
  expect(new Set(idle.map((code) => /\w+/.exec(code)[0]))).toEqual(
    new Set(['_with_swallowed', 'switch', 'finally']),
  );
  expect(userCode(typed).replace(idleCode(typed.names), '').replace(/ +/g, ' ')).toBe(
    userCode(plain).replace(/ +/g, ' '),
  );
});

test("the readable shape has no casts or helpers, and short names where the user's allow", () => {
  const { code } = expand('async with (mgr as x, { a }) use(x);', { readable: true });
  expect(code).not.toMatch(/ as |satisfies|: any|function|type /);
  expect(new Set(code.match(/_with\w+/g))).toEqual(new Set(['_with_mgr']));
  expect(code).toContain('const given = mgr;');
});

describe('for a tool that runs it', () => {
  const BLOCK = 'with ({ __enter__: () => 1, __exit__() { log(2); } } as n) log(n);';

  /** The script, and what it logs. */
  function run(source: string, helpersFrom?: string) {
    const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS };
    const { code } = expandToRun(source, 'a.ts', helpersFrom);
    const script = ts.transpileModule(code, { compilerOptions }).outputText;
    const logged: unknown[] = [];
    const modules = { shared: helpers };
    new Function('exports', 'require', 'log', script)(
      {},
      (name) => modules[name],
      (n) => logged.push(n),
    );
    expect(logged).toEqual([1, 2]);
    return { code, script };
  }

  test.each([
    [`export {}; ${BLOCK}`, /^import {.*} from "shared"; export {};/],
    [`'use strict';\nexport {}; ${BLOCK}`, /^'use strict';\nimport .*; export {};/],
    [`/** About a. */\nexport let a; ${BLOCK}`, /^import .*;\n\/\*\* About a/],
  ])('a module may import the helpers: %j', (source, start) => {
    const { code, script } = run(source, 'shared');
    expect(code).toMatch(start);
    expect(script).not.toContain('function _with');
    expect(run(source).script).toContain('function _with');
  });

  test.each(['// The end.', '/* The end. */\n'])('and keeps its last comment: %j', (comment) => {
    expect(run(`export {}; ${BLOCK}\n${comment}`, 'shared').script).toContain('The end.');
  });

  test('a body may declare the name of its target again', () => {
    const source = BLOCK.replace('log(n);', '{ const n = 1; log(n); }');
    expect(run(source).code).toContain('{ const n = 1;');
  });

  test('a pattern may assign to members', () => {
    run(`const o = {};\n${BLOCK.replace('as n) log(n)', 'as { a: o.n = 1 }) log(o.n)')}`);
  });

  test('a script has its own all the same', () => {
    expect(run(BLOCK, 'shared').script).not.toContain('require');
  });

  test('a file without blocks is left alone, and a syntax error is refused with its place', () => {
    expect(expandToRun('const a = ;', 'a.ts')).toBeUndefined();
    let error;
    try {
      expandToRun('with (m) {}\nconst a = ;\nconst b = ;\n', 'a.ts');
    } catch (thrown) {
      error = thrown;
    }
    expect([error, new Error(), null].map(isUserError)).toEqual([true, false, false]);
    expect(error.stack.split('\n')).toEqual([
      'a.ts(2,11): error TS1109: Expression expected.',
      expect.stringMatching(/^ {2}If your TypeScript accepts/),
      'a.ts(3,11): error TS1109: Expression expected.',
    ]);
  });
});
