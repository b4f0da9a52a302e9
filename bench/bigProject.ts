import { expand } from 'ts-with/transformer';
import { MANAGERS } from '../test/support/fixtures';
import { PLUGIN, Project, tsconfig } from '../test/support/project';

/** About sixty lines of ordinary code. Every tenth module has three blocks as well. */
export function moduleText(i: number, edit = 0) {
  const parent = i >> 1;
  const blocks = `
export function guarded${i}(store: Store${i}): number {
  with (manager('read') as held) {
    return store.find((item) => item.name === held.name).length + ${edit};
  }
}

export async function saved${i}(items: Item${i}[]): Promise<void> {
  async with (asyncManager('write') as held) <
    for (const item of items) {
      with (manager(item.name)) item.tags.push(held.name);
    }
  >
}
`;
  return `${i % 10 === 0 ? "import { asyncManager, manager } from './managers.js';" : ''}
${i > 0 ? `import { summarize${parent} } from './m${parent}.js';` : ''}

export interface Item${i} {
  id: number;
  name: string;
  tags: string[];
  state: 'new' | 'open' | 'closed';
}

export class Store${i} {
  readonly #items = new Map<number, Item${i}>();

  add(item: Omit<Item${i}, 'id'>): Item${i} {
    const stored = { ...item, id: this.#items.size + ${i} };
    this.#items.set(stored.id, stored);
    return stored;
  }

  find(test: (item: Item${i}) => boolean): Item${i}[] {
    return [...this.#items.values()].filter(test).sort((a, b) => a.name.localeCompare(b.name));
  }

  async update(id: number, changes: Partial<Item${i}>): Promise<boolean> {
    const item = await Promise.resolve(this.#items.get(id));
    if (!item) return false;
    this.#items.set(id, { ...item, ...changes });
    return true;
  }
}

export function groupBy${i}<T, K extends string>(items: T[], key: (item: T) => K): Partial<Record<K, T[]>> {
  const groups: Partial<Record<K, T[]>> = {};
  for (const item of items) (groups[key(item)] ??= []).push(item);
  return groups;
}

export function summarize${i}(items: Item${i}[]): string {
  const groups = groupBy${i}(items, (item) => item.state);
  const parts = Object.entries(groups).map(([state, group]) => \`\${state}: \${group.length}\`);
  switch (items[0]?.state) {
    case 'new':
      return parts.join(', ');
    case 'open':
      return ${i > 0 ? `summarize${parent}(items.slice(1))` : "''"};
    default:
      return items.flatMap((item) => item.tags).join();
  }
}
${i % 10 === 0 ? blocks : ''}`;
}

/** A project of `size` modules; or its twin, with the blocks written out and no plugin. */
export function bigProject(tools, size: number, expanded = false) {
  const textOf = (i, edit = 0) =>
    expanded ? expand(moduleText(i, edit)).code : moduleText(i, edit);
  // The twin's `if` in `finally` gives a false missing return before TypeScript 7.
  const forTwin = (text) =>
    expanded ? text.replace(/(guarded\d+\(.*\)): number/, '$1: any') : text;
  const project = new Project(tools, {
    'tsconfig.json': tsconfig({
      types: [],
      lib: ['es2022', 'dom'],
      sourceMap: true,
      plugins: expanded ? [] : [{ name: 'ts-with', ...PLUGIN }],
    }),
    'src/managers.ts': MANAGERS,
    ...Object.fromEntries(
      Array.from({ length: size }, (_, i) => [`src/m${i}.ts`, forTwin(textOf(i))]),
    ),
  });
  let edits = 0;
  /** Changes the inside of one block. */
  const edit = () => project.write({ 'src/m10.ts': forTwin(textOf(10, ++edits)) });
  return { project, edit };
}
