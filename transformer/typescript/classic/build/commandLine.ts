// The compiler's own part of the command line.
import type ts from 'typescript';
import { compilerPath } from '../../../project/paths';
import { refuseArgs } from '../../builds/Request';
import type { TypeScript } from '../expandedFiles';

export interface Given {
  readonly options: ts.CompilerOptions;
  readonly watchOptions: ts.WatchOptions | undefined;
}

/** Makes the paths absolute, as it would those of a tsconfig.json in the working folder. */
function absolute(ts: TypeScript, given: ts.CompilerOptions): ts.CompilerOptions {
  const converted = Object.entries(given).map(([name, value]) => {
    const { options, errors } = ts.convertCompilerOptionsFromJson(
      { [name]: value },
      compilerPath(process.cwd()),
    );
    // It refuses a value that is converted already, such as that of `target`, and none of those is a path.
    return [name, errors.length > 0 ? value : options[name]];
  });
  return Object.fromEntries(converted) as ts.CompilerOptions;
}

/** It also sets the language of the compiler's messages. */
export function parseArgs(ts: TypeScript, args: readonly string[]): Given {
  const { options, watchOptions, fileNames, errors } = ts.parseCommandLine(args);
  if (options.locale) ts.validateLocaleAndSetLanguage(options.locale, ts.sys, errors);
  refuseArgs(
    errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
    fileNames,
  );
  return { options: absolute(ts, options), watchOptions };
}
