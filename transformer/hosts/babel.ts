// `ts-with/babel`: Babel parses the expansion, and each node then stands at the user's text.
import type { Expansion } from '../core/expansion/Expansion';
import { Origin } from '../core/expansion/PositionMap';
import { defaultExport } from '../project/defaultExport';
import { expandToRun } from '../core/expandToRun';

interface Node {
  type?: string;
  start?: number;
  end?: number;
  loc?: object;
}

type Parse = (code: string, options: object) => object;

interface Plugin {
  name: string;
  parserOverride(code: string, options: object, parse: Parse): object | undefined;
}

function restore({ positions, sourceLines }: Expansion, node: Node): void {
  const { origin } = positions.segmentAt(node.start!);
  const { start, end } = positions.toSource({ start: node.start!, end: node.end! });
  const place = (index: number): object => {
    const { line, column } = sourceLines.locationOf(index);
    return { line: line + 1, column, index };
  };
  // Without a place, a node is in no source map and no coverage report.
  const isCall = origin === Origin.Call && !node.type?.endsWith('Statement');
  const isWritten = origin === Origin.Copy || isCall || node.type === 'Program';
  const loc = { ...node.loc, start: place(start), end: place(end) };
  Object.assign(node, { start, end, loc: isWritten && origin !== Origin.Helper ? loc : undefined });
}

function tsWith(): Plugin {
  return {
    name: 'ts-with',
    parserOverride(code, options, parse) {
      const { sourceFileName, sourceFilename } = options as Record<string, string | undefined>;
      const expansion = expandToRun(code, sourceFilename ?? sourceFileName ?? '');
      if (!expansion) return undefined;
      const root = parse(expansion.code, options);
      // A comment belongs to several nodes.
      const nodes = new Set<object>([root]);
      for (const node of nodes) {
        for (const [key, child] of Object.entries(node) as [string, unknown][])
          if (key !== 'loc' && child && typeof child === 'object') nodes.add(child);
        if ((node as Node).loc) restore(expansion, node);
      }
      return root;
    },
  };
}

export = defaultExport(tsWith);
