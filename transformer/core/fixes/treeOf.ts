import type ts from 'typescript';
import type { Expansion } from '../expansion/Expansion';
import { FileMap } from '../mapping/FileMap';
import type { Span } from '../syntax/block';
import { skipTrivia } from '../syntax/comments';
import { parseWithoutBlocks } from '../syntax/parse';

/** The whole tree of an expansion, with the way from its nodes to the user's text. */
export interface ExpansionTree {
  readonly file: ts.SourceFile;
  readonly map: FileMap;
  spanOf(node: ts.Node): Span;
  textOf(node: ts.Node): string;
}

export function treeOf(expansion: Expansion): ExpansionTree {
  const { code, fileName } = expansion;
  const map = new FileMap(expansion);
  return {
    file: parseWithoutBlocks(code, false, fileName).file,
    map,
    spanOf: ({ pos, end }) => map.loosely({ start: skipTrivia(code, pos), end }),
    textOf: ({ pos, end }) => code.slice(skipTrivia(code, pos), end),
  };
}
