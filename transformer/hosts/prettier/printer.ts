import type * as Prettier from 'prettier';
import type { AstPath, Doc, ParserOptions, Plugin, Printer } from 'prettier';
import { requirePeer } from '../../project/peers';
import { attachComment, type CommentContext, type Placement } from './comments';
import { managerNeedsParentheses, statementNeedsParentheses } from './parentheses';
import { blocksOfRoot, type BlockNode, type ItemNode, type Node } from './tree';
import { verify } from './verify';

type Options = ParserOptions<Node>;
type Print = Parameters<Printer<Node>['print']>[2];
type CommentHandler = (context: CommentContext) => boolean;

function isIgnoreComment({ value }: Node): boolean {
  return (value as string).trim() === 'prettier-ignore';
}

/** Prettier's own printer, which prints everything but the blocks' own tokens. */
export function createPrinter(): Printer<Node> {
  const { doc, util } = requirePeer<typeof Prettier>('prettier', 'ts-with/prettier');
  const { printers } = requirePeer<Required<Plugin<Node>>>(
    'prettier/plugins/estree',
    'ts-with/prettier',
  );
  const stock = printers.estree!;
  const { group, ifBreak, indent, join, line, softline } = doc.builders;

  /** `async with (head) body`, which breaks as `while` does */
  function printBlock({ async, form, body }: BlockNode, print: Print): Doc {
    const head = group([indent([softline, print('object')]), softline]);
    const start = [async ? 'async with (' : 'with (', head, ')'];
    if (body.type === 'EmptyStatement') return [start, ';'];
    return group([
      start,
      form === 'statement' ? indent([line, print('body')]) : [' ', print('body')],
    ]);
  }

  /** `item, item,` */
  function printHead({ expressions }: BlockNode['object'], options: Options, print: Print): Doc {
    const items = expressions.map((_, index) => print(['expressions', index]));
    const hasComma = items.length > 1 && options.trailingComma === 'all';
    return [join([',', line], items), hasComma ? ifBreak(',') : ''];
  }

  /** `expression as target` */
  function printItem(item: ItemNode, { expressions }: BlockNode['object'], print: Print): Doc {
    if (item.id) return [print('init'), ' as ', print('id')];
    const isAlone = expressions.length === 1;
    return managerNeedsParentheses(item, isAlone) ? ['(', print('init'), ')'] : print('init');
  }

  /** `< statements >` or `{ statements }`, given the latter as Prettier prints it */
  function printBody(body: Node, { form }: BlockNode, braced: Doc): Doc {
    const [open, close] = form === 'angle' ? ['<', '>'] : ['{', '}'];
    const isEmpty =
      (body.body as Node[]).every(({ type }) => type === 'EmptyStatement') &&
      !body.comments?.some(({ leading, trailing }) => !leading && !trailing);
    return isEmpty ? [open, close] : [open, (braced as Doc[]).slice(1, -1), close];
  }

  function printNode(path: AstPath<Node>, options: Options, print: Print, args: unknown): Doc {
    const { node, parent, grandparent } = path;
    // Older versions leave ignored nodes to the printer.
    if (!stock.hasPrettierIgnore && node.comments?.some(isIgnoreComment)) {
      return stock.print(path, options, print, args);
    }
    if (node.role === 'block') return printBlock(node as BlockNode, print);
    if (node.role === 'head') return printHead(node as BlockNode['object'], options, print);
    if (node.role === 'item')
      return printItem(node as ItemNode, parent as BlockNode['object'], print);

    const printed = stock.print(path, options, print, args);
    if (node.role === 'body') return printBody(node, parent as BlockNode, printed);
    const isWholeBody = grandparent?.role === 'block' && parent?.type === 'ExpressionStatement';
    if (isWholeBody && statementNeedsParentheses(printed)) return ['(', printed, ')'];

    const blocks = blocksOfRoot.get(node);
    if (blocks) {
      const { formatted } = doc.printer.printDocToString(printed, options);
      verify(options.originalText, blocks, formatted, options.filepath);
    }
    return printed;
  }

  function commentHandler(placement: Placement): CommentHandler {
    const handleStock = stock.handleComments![placement] as unknown as CommentHandler;
    return (context) => {
      const { comment, enclosingNode: owner } = context;
      const isOwn = owner?.role && owner.role !== 'body';
      return isOwn ? attachComment(util, comment, owner, placement) : handleStock(context);
    };
  }

  return {
    ...stock,
    print: printNode,
    handleComments: {
      ...stock.handleComments,
      ownLine: commentHandler('ownLine'),
      endOfLine: commentHandler('endOfLine'),
      remaining: commentHandler('remaining'),
    },
  };
}
