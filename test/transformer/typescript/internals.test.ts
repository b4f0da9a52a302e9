import ts from 'typescript';
import { expandProgram } from '../../../dist/transformer/typescript/classic/expandProgram';

const programOf = () => ts.createProgram([__filename], { noLib: true, noResolve: true, types: [] });

test.each(['getBindAndCheckDiagnostics', 'getProgramDiagnostics'])(
  'a compiler whose programs lack %s is told which versions work',
  (name) => {
    const program = programOf();
    expect(expandProgram(ts, programOf()).getRootFileNames()).toEqual([__filename]);
    Reflect.deleteProperty(program, name);
    expect(() => expandProgram(ts, program)).toThrow(
      new RegExp(`cannot drive TypeScript .*'${name}'.* 5\\.9 and 6\\.0`),
    );
  },
);
