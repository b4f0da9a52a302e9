// Builds the module that transformer/core/syntax/parser.d.ts describes, from the pinned `typescript`.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

const require = createRequire(import.meta.url);
const PARSER_END = '})(Parser || (Parser = {}));';
/** These start timers and file watchers as they load, so the bundler cannot drop them. */
const STAND_INS = {
  performanceCore: 'var timestamp = Date.now;',
  performance: 'function mark() {} function measure() {}',
  tracing: 'var tracing;',
  sys: 'var sys;',
};

/** The source modules of the compiler, up to and including its parser. */
function modulesUpToParser(compiler) {
  const [, ...parts] = compiler.split(/^\/\/ src\/compiler\/([\w/]+)\.ts$/m);
  const modules = [];
  for (let i = 0; parts[i - 2] !== 'parser'; i += 2) {
    if (i >= parts.length) throw new Error('typescript.js has no parser module');
    if (!parts[i].startsWith('_namespaces')) modules.push(STAND_INS[parts[i]] ?? parts[i + 1]);
  }
  return modules.join('\n');
}

/** The table of messages is one object, so the bundler cannot drop the checker's two thousand. */
function withoutUnusedMessages(code) {
  const used = new Set([...code.matchAll(/Diagnostics\.(\w+)/g)].map((match) => match[1]));
  return code.replace(/^ {2}(\w+): diag\((?:.*\),?|(?:\n {4}.*)+\n {2}\),?)\n/gm, (entry, name) =>
    used.has(name) ? entry : '',
  );
}

function functionNames(declarations) {
  const members = declarations.match(/interface ParserFunctions \{([^}]+)\}/)[1];
  return [...members.matchAll(/^ {2}(\w+)[<(]/gm)].map((match) => match[1]);
}

function inParser(code) {
  return code.slice(code.indexOf('((Parser2) => {'), code.indexOf(PARSER_END));
}

export function extractParser(declarationFile, outfile) {
  const library = require.resolve('typescript');
  const code = withoutUnusedMessages(modulesUpToParser(readFileSync(library, 'utf8')));
  const declarations = readFileSync(declarationFile, 'utf8');
  const names = functionNames(declarations);
  const constants = declarations.match(/(?<=^export const )\w+/gm);
  const missing = [PARSER_END, 'var scanner2 = '].filter((text) => !code.includes(text));
  missing.push(
    ...names.filter((name) => !new RegExp(`function ${name}\\(| ${name}\\b[,:]`).test(code)),
  );
  if (missing.length > 0) throw new Error(`TypeScript's parser has no ${missing.join(', ')}`);
  // An inner function is numbered where one outside the parser has its name.
  const renamed = names.filter((name) => inParser(code).includes(`\n  function ${name}2(`));
  if (renamed.length > 0) throw new Error(`The parser's own ${renamed.join(', ')} ends in 2`);

  const opening = `
    Parser2.parser = {
      ${names.join(', ')},
      scanner: scanner2,
      diagnostics: () => parseDiagnostics,
      setToken: (kind) => (currentToken = kind),
    };
    Parser2.extendParser = (replacements) => {
      ${names.map((name) => `${name} = replacements.${name} ?? ${name};`).join('\n')}
    };`;
  // As plain properties: the getters of an `export` would be called for every token.
  const exported = `
    const { parser, extendParser } = Parser;
    module.exports = { ${constants.join(', ')}, extendParser };`;
  const { version } = require('typescript/package.json');
  buildSync({
    stdin: {
      contents: `'use strict';${code.replace(PARSER_END, () => opening + PARSER_END)}${exported}`,
    },
    banner: {
      js: `/*! The parser of TypeScript ${version}, (c) Microsoft Corporation, Apache-2.0 (see dist/THIRD-PARTY-LICENSES.md). Changed: cut down and opened to extension. */`,
    },
    bundle: true,
    minify: true,
    format: 'cjs',
    platform: 'node',
    logLevel: 'error',
    outfile,
  });
}
