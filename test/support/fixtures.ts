/** A module that test projects import their managers from. Everything prints what it does. */
export const MANAGERS = `
export interface Named { name: string }

export function manager(name: string) {
  return {
    __enter__(): Named { console.log('enter ' + name); return { name }; },
    __exit__(type: unknown): void { console.log((type ? 'fail ' : 'exit ') + name); },
  };
}

export function asyncManager(name: string) {
  const inner = manager(name);
  return {
    async __aenter__(): Promise<Named> { return inner.__enter__(); },
    async __aexit__(type: unknown): Promise<void> { inner.__exit__(type); },
  };
}
`;

/** Both forms and `async with`. Its imports are used only inside blocks, and one is a type. */
export const PROGRAM = `import { asyncManager, manager, Named } from './managers.js';

export async function main(fail: boolean): Promise<string> {
  with (manager('a') as a, manager('b') as { name }) <
    const named: Named = a;
    console.log(named.name + name);
  >
  async with (asyncManager('c') as c) {
    if (fail) throw new Error('inside');
    return c.name;
  }
}
`;

export const PROGRAM_OUTPUT = 'enter a\nenter b\nab\nexit b\nexit a\nenter c\nexit c\n';
