import { getNodeValue } from 'jsonc-parser';
import { ENTRY, isOurs, pluginsOf, type Entry } from '../../project/pluginEntry';
import { readConfig } from '../../project/configs/readConfig';
import { UserError } from '../../core/UserError';
import { append, parseObject, property, replace } from '../../project/configs/json';

/** An entry that is there already keeps its warnings as they are. */
const NEW_ENTRY = { ...ENTRY, strict: true };

function missingFrom(entry: Entry): [string, unknown] | undefined {
  return Object.entries(ENTRY).find(([key, value]) => entry?.[key] !== value);
}

function print(entry: Entry): string {
  const members = Object.entries(entry ?? {}).map((pair) =>
    pair.map((part) => JSON.stringify(part)).join(': '),
  );
  return `{ ${members.join(', ')} }`;
}

/** The text of a tsconfig.json that has the whole entry. One that has it already comes back as it is. */
export function addEntry(text: string, path: string): string {
  const root = parseObject(text, path);
  const options = property(root, 'compilerOptions');
  const plugins = property(options, 'plugins');
  if (options && options.type !== 'object')
    throw new UserError(`${path}: "compilerOptions" must be an object.`);
  if (plugins && plugins.type !== 'array')
    throw new UserError(`${path}: "plugins" must be an array.`);

  if (!plugins) {
    // A list of its own replaces the one that it inherits.
    const inherited = property(root, 'extends')
      ? pluginsOf(readConfig(path).compilerOptions ?? {})
      : [];
    if (inherited.some((entry) => !missingFrom(entry))) return text;
    const partial = inherited.filter(isOurs);
    const own = partial.length > 0 ? (Object.assign({}, ...partial, ENTRY) as Entry) : NEW_ENTRY;
    const list = `"plugins": [${[...inherited.filter((entry) => !isOurs(entry)), own].map(print).join(', ')}]`;
    return options
      ? append(text, options, list)
      : append(text, root, `"compilerOptions": { ${list} }`);
  }

  const ours = plugins.children!.filter((node) => isOurs(getNodeValue(node) as Entry));
  if (ours.length === 0) return append(text, plugins, print(NEW_ENTRY));
  // The editor's part and the compiler's may stand in two entries.
  const entry = ours.find((node) => property(node, 'transform')) ?? ours[0]!;
  const missing = missingFrom(
    Object.assign({}, ...[...ours, entry].map((node) => getNodeValue(node) as Entry)) as Entry,
  );
  if (!missing) return text;
  const [key, value] = [missing[0], JSON.stringify(missing[1])];
  const wrong = property(entry, key);
  return addEntry(
    wrong ? replace(text, wrong, value) : append(text, entry, `"${key}": ${value}`),
    path,
  );
}
