import type ts from 'typescript';
import type { Expansion } from '../expansion/Expansion';
import type { Fix } from '../fixes/Fix';
import type { Span } from '../syntax/block';
import { Lines } from '../syntax/Lines';
import type { Fn } from '../tree/kinds';
import { Tree } from '../tree/Tree';
import { Code } from './Code';
import type { CompilerView } from './compiler';
import type { Kind } from './kinds';
import type { Types } from './Types';

export interface Finding extends Span {
  readonly kind: Kind;
  readonly message: string;
  /** The fix, where there is a sure one. */
  readonly fix?: Fix | undefined;
}

interface Method {
  readonly name: ts.Node;
  readonly fn: Fn;
}

/** A file that is being checked, and what has been found in it. */
export class Subject extends Code {
  /** The user's text. */
  readonly lines: Lines;
  readonly findings: Finding[] = [];
  readonly #expansionOf: (file: ts.SourceFile) => Expansion | undefined;
  readonly #codes = new Map<ts.Node, Code>();
  #methods: Map<string | undefined, Method[]> | undefined;

  constructor(
    file: ts.SourceFile,
    { enums, expansionOf }: CompilerView,
    readonly types: Types,
  ) {
    super(new Tree(enums), file, expansionOf(file));
    this.lines = this.expansion?.sourceLines ?? new Lines(file.text);
    this.#expansionOf = expansionOf;
    this.#codes.set(file, this);
  }

  /** The code of the file that a node is in, which may be another one. */
  codeOf(node: ts.Node): Code {
    const file = node.getSourceFile();
    if (!this.#codes.has(file))
      this.#codes.set(file, new Code(this.tree, file, this.#expansionOf(file)));
    return this.#codes.get(file)!;
  }

  /** The methods of that name that the file defines, in classes and in objects. */
  methodsNamed(wanted: string): readonly Method[] {
    this.#methods ??= this.#findMethods();
    return this.#methods.get(wanted) ?? [];
  }

  #findMethods(): Map<string | undefined, Method[]> {
    const methods = new Map<string | undefined, Method[]>();
    const kinds = ['MethodDeclaration', 'PropertyAssignment', 'PropertyDeclaration'] as const;
    for (const node of kinds.flatMap((kind) => this.all(kind))) {
      const fn = this.tree.functionIn(node);
      if (!fn) continue;
      const [key, method] = [this.tree.nameOf(node), { name: node.name, fn }];
      if (!methods.get(key)?.push(method)) methods.set(key, [method]);
    }
    return methods;
  }

  /** The calls of methods of that name. */
  callsOf(method: string): ts.CallExpression[] {
    if (!this.lines.text.includes(method)) return [];
    return this.all('CallExpression').filter((call) => this.tree.methodCalled(call) === method);
  }

  textOf({ start, end }: Span): string {
    return this.lines.text.slice(start, end);
  }

  report(kind: Kind, { start, end }: Span, message: string, fix?: Fix): void {
    this.findings.push({ kind, start, end, message, fix });
  }
}
