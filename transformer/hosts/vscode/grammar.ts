// Colours for blocks, injected into VS Code's grammar. The patterns are Oniguruma's.

/** What may follow the `>` that closes a body. */
const AFTER_CLOSER = String.raw`(?=\s*(?:[;}]|/[/*]|$))`;

export function grammar(language: 'ts' | 'tsx'): object {
  const name = (scope: string): object => ({ name: `${scope}.${language}` });
  const own = (rule: string): object => ({ include: `source.${language}#${rule}` });
  const bracket = name('punctuation.definition.block');

  const head = {
    begin: String.raw`\(`,
    end: String.raw`\)`,
    captures: { 0: name('meta.brace.round') },
    patterns: [
      // The last `as` of an item binds. Any before it asserts a type.
      {
        match: String.raw`(?<![\w$.])(as)(?![\w$])(?![^,()]*\sas\s)\s*([\w$]+(?=\s*(?:[,)]|//|$)))?`,
        captures: { 1: name('keyword.control.as'), 2: name('variable.other.constant') },
      },
      own('expression'),
    ],
  };
  const bodyOnOneLine = {
    match: `(<)(.*)(?<!=)(>)${AFTER_CLOSER}`,
    captures: {
      1: bracket,
      2: { ...name('meta.block'), patterns: [own('statements')] },
      3: bracket,
    },
  };
  const body = {
    ...name('meta.block'),
    begin: '<',
    end: String.raw`(?<=^|\s)>${AFTER_CLOSER}`,
    captures: { 0: bracket },
    patterns: [own('statements')],
  };
  return {
    scopeName: `ts-with.${language}`,
    injectionSelector: `L:source.${language} -comment -string -meta.jsx.children`,
    patterns: [
      {
        // A method may be called `with`, and has no space before its parameters.
        begin: String.raw`(?<![\w$.#])(?:(async)\s+)?(with)(?=\s+\(|\(.*\)\s*<)`,
        beginCaptures: { 1: name('storage.modifier.async'), 2: name('keyword.control.with') },
        end: String.raw`(?<=\))(?!\s*<)|(?<=>)`,
        patterns: [head, bodyOnOneLine, body],
      },
    ],
  };
}
