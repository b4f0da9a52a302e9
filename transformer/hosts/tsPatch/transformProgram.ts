import type ts from 'typescript';
import { warnOfOldTypeScript } from '../../project/supported';
import { expandProgram } from '../../typescript/classic/expandProgram';

const NEEDS_TRANSFORM_PROGRAM =
  'ts-with needs "transformProgram": true in its entry in tsconfig.json: ' +
  '"plugins": [{ "transform": "ts-with/transformer", "transformProgram": true }]';

interface Extras {
  readonly ts: typeof ts;
}

/** What ts-patch passes third to a plugin that lacks `transformProgram`. */
interface EmitExtras extends Extras {
  readonly library: string;
  addDiagnostic(diagnostic: Partial<ts.Diagnostic>): void;
}

function askForTransformProgram(extras: Partial<EmitExtras> = {}): ts.TransformerFactory<ts.Node> {
  // Only the command line shows the diagnostics of an emit.
  if (extras.library !== 'tsc') throw new Error(NEEDS_TRANSFORM_PROGRAM);
  const category = extras.ts!.DiagnosticCategory.Error;
  extras.addDiagnostic!({ category, code: 343030, messageText: NEEDS_TRANSFORM_PROGRAM });
  return () => (node) => node;
}

/** The ts-patch program transformer. */
export function transformProgram(
  program: ts.Program,
  host: ts.CompilerHost | undefined,
  config: object | undefined,
  extras: Extras | undefined,
): ts.Program | ts.TransformerFactory<ts.Node> {
  if (!extras) return askForTransformProgram(config);
  warnOfOldTypeScript(extras.ts.version);
  return expandProgram(extras.ts, program, host);
}
