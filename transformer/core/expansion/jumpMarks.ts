import type { Jump } from '../syntax/block';
import type { Names } from './names';

/** Generated text at one end of something that the user wrote. */
export interface JumpMark {
  readonly at: number;
  readonly text: string;
  readonly opens: boolean;
}

/**
 * What goes round a jump out of blocks that yield.
 *
 * @param ended The variables of those blocks, which must be `true` only if the jump does leave them.
 */
export function marksOf(jump: Jump, ended: readonly string[], { local }: Names): JumpMark[] {
  const { yieldingValue: value, mayBeCaught } = jump;
  const [result, error] = [local('result'), local('error')];
  const set = (to: boolean): string => `${ended.join(' = ')} = ${to}`;
  const opening = `${mayBeCaught ? 'try ' : ''}{ ${value ? `let ${result}` : set(true)}; `;
  const closing = mayBeCaught ? ` } catch (${error}) { ${set(false)}; throw ${error}; }` : ' }';
  return [
    { at: jump.start, text: opening, opens: true },
    ...(value
      ? [
          { at: value.start, text: `(${result} = (`, opens: true },
          { at: value.end, text: `), ${set(true)}, ${result})`, opens: false },
        ]
      : []),
    { at: jump.end, text: closing, opens: false },
  ];
}
