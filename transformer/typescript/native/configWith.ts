import { skipTrivia } from '../../core/syntax/comments';
import { isObjectLiteralExpression } from '../../core/syntax/parser';
import { UserError } from '../../core/UserError';
import { ConfigCode } from '../../project/configs/ConfigCode';
import { CannotEdit } from '../../project/configs/ConfigSyntax';
import { readText } from '../../project/files';

function withOption(text: string, [name, value]: [string, unknown]): string {
  // The compiler takes a file that has only comments for an empty object.
  const code = new ConfigCode(skipTrivia(text, 0) < text.length ? text : `${text}\n{}`, true);
  const root = code.exported;
  if (!isObjectLiteralExpression(root)) throw new CannotEdit();
  const options = code.property(root, 'compilerOptions');
  if (options && isObjectLiteralExpression(options))
    code.setInLine(options, name, JSON.stringify(value));
  else code.setInLine(root, 'compilerOptions', JSON.stringify({ [name]: value }));
  return code.toString();
}

/** The text of a tsconfig.json, with these options in place of its own. */
export function configWith(path: string, options: readonly [string, unknown][]): string {
  try {
    return options.reduce(withOption, readText(path));
  } catch (error) {
    if (!(error instanceof CannotEdit)) throw error;
    throw new UserError(
      `${path} is not JSON, so the options of the command line cannot be applied.`,
    );
  }
}
