import jsTokens from 'js-tokens';
import type { Expansion } from '../../core/expansion/Expansion';
import { Origin } from '../../core/expansion/PositionMap';
import type { Span } from '../../core/syntax/block';

const [GREEN, YELLOW, MAGENTA, CYAN, GREY] = [32, 33, 35, 36, 90];

const KEYWORD =
  /^(?:abstract|as|async|await|break|case|catch|class|const|continue|declare|default|delete|do|else|enum|export|extends|false|finally|for|from|function|if|implements|import|in|instanceof|interface|let|new|null|of|return|satisfies|static|super|switch|this|throw|true|try|type|typeof|using|var|void|while|yield)$/;

function colorOf(type: string, value: string, previous: string): number | undefined {
  if (type.endsWith('Comment')) return GREY;
  if (/String|Template|RegularExpression/.test(type)) return GREEN;
  if (type === 'NumericLiteral') return YELLOW;
  return KEYWORD.test(value) && !previous.endsWith('.') ? MAGENTA : undefined;
}

export function bold(line: string): string {
  return `\x1b[1m${line}\x1b[22m`;
}

/** The user's code in the usual colours, and all that is generated in one of its own. */
export function highlight({ code, positions, fileName }: Expansion, { start, end }: Span): string {
  let [text, offset, previous] = ['', start, ''];
  for (const { type, value } of jsTokens(code.slice(start, end), { jsx: fileName.endsWith('x') })) {
    const { origin } = positions.segmentAt(offset);
    const color =
      origin === Origin.Call || origin === Origin.Scaffold ? CYAN : colorOf(type, value, previous);
    // Line by line, for a pager.
    text += color && value.trim() ? value.replace(/.+/g, `\x1b[${color}m$&\x1b[39m`) : value;
    offset += value.length;
    previous = value;
  }
  return text;
}
