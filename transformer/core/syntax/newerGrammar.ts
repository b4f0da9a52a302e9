// What TypeScript 7.1 parses and the pinned parser does not. It is only read past: the compiler judges it.
import { parser, SyntaxKind, type ParserFunctions } from './parser';
import { state } from './state';

const { scanner } = parser;

/** `import source x from`, as opposed to an import that is named `source` */
function atSourcePhase(): boolean {
  return parser.lookAhead(() => {
    const isSource =
      parser.nextToken() === SyntaxKind.Identifier && scanner.getTokenValue() === 'source';
    if (!isSource) return false;
    const next = parser.nextToken();
    if (next === SyntaxKind.FromKeyword) return parser.nextToken() !== SyntaxKind.StringLiteral;
    return next !== SyntaxKind.CommaToken && next !== SyntaxKind.EqualsToken;
  });
}

/** A `with` that begins attributes. A module needs neither a body nor a semicolon, so a block may follow. */
function atAttributes(): boolean {
  return (
    parser.token() === SyntaxKind.WithKeyword &&
    parser.lookAhead(parser.nextToken) !== SyntaxKind.OpenParenToken
  );
}

export const newerGrammar: Partial<ParserFunctions> = {
  // `import source x from 'y'`
  parseImportDeclarationOrImportEqualsDeclaration(...args) {
    state.inSourceImport = atSourcePhase();
    if (state.inSourceImport) {
      // What follows `source` is what follows the keyword in any other import.
      parser.nextToken();
      parser.setToken(SyntaxKind.ImportKeyword);
    }
    return parser.parseImportDeclarationOrImportEqualsDeclaration(...args);
  },
  tokenAfterImportedIdentifierDefinitelyProducesImportDeclaration: () =>
    state.inSourceImport ||
    parser.tokenAfterImportedIdentifierDefinitelyProducesImportDeclaration(),

  // `declare module '*.txt' with { type: 'text' }`
  parseAmbientExternalModuleDeclaration(...args) {
    state.atModuleName = parser.token() === SyntaxKind.StringLiteral;
    return parser.parseAmbientExternalModuleDeclaration(...args);
  },
  parseLiteralNode() {
    const { atModuleName } = state;
    state.atModuleName = false;
    const literal = parser.parseLiteralNode();
    if (atModuleName && atAttributes()) {
      parser.nextToken();
      parser.parseTypeLiteral();
    }
    return literal;
  },
};
