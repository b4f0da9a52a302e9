// `ts-with/prettier`: takes the place of Prettier's `typescript` parser, and adds with-blocks.
import type { Parser, Plugin, Printer } from 'prettier';
import { AST_FORMAT, createParser } from './parser';
import { createPrinter } from './printer';

let parser: Parser | undefined;
let printer: Printer | undefined;

// Getters, so that a run without TypeScript files loads neither.
const plugin: Plugin = {
  parsers: {
    get typescript(): Parser {
      return (parser ??= createParser());
    },
  },
  printers: {
    get [AST_FORMAT](): Printer {
      return (printer ??= createPrinter());
    },
  },
};

export = plugin;
