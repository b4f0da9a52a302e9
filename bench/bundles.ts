// What blocks add to a bundle of many small modules, beside the same modules with `using`.
import { gzipSync } from 'node:zlib';
import { Project } from '../test/support/project';
import { report } from './measure';

const SIZE = 100;

const RESOURCES = `export class Resource {
  constructor(readonly name: string) {}
  __enter__() { return this; }
  __exit__() { this.close(); }
  async __aenter__() { return this; }
  async __aexit__() { this.close(); }
  [Symbol.dispose]() { this.close(); }
  async [Symbol.asyncDispose]() { this.close(); }
  close() { console.log('closed', this.name); }
}`;

const HEADS = {
  blocks: (i) => [
    `with (new Resource('read ${i}') as held) {`,
    `async with (new Resource('write ${i}') as held) {`,
  ],
  using: (i) => [
    `{ using held = new Resource('read ${i}');`,
    `{ await using held = new Resource('write ${i}');`,
  ],
};

/** Each module has one plain block and one async one, and nothing else to hide them. */
function bundleOf(form: keyof typeof HEADS) {
  const ids = Array.from({ length: SIZE }, (_, i) => i);
  const moduleText = (
    i,
    [plain, async] = HEADS[form](i),
  ) => `import { Resource } from './resources.js';
export function read${i}(key: string) {
  ${plain} return held.name + key.repeat(${i}); }
}
export async function write${i}(key: string) {
  ${async} console.log(held.name, key, ${i}); }
}`;
  const project = new Project(
    { esbuild: '0.28.2' },
    {
      'resources.ts': RESOURCES,
      'main.ts': ids.map((i) => `export * from './m${i}.js';`).join('\n'),
      ...Object.fromEntries(ids.map((i) => [`m${i}.ts`, moduleText(i)])),
      'build.mjs': `import { build } from 'esbuild';
        import tsWith from 'ts-with/esbuild';
        await build({ entryPoints: ['main.ts'], bundle: true, minify: true, format: 'esm', target: 'es2022', outfile: 'out.js', plugins: [tsWith()] });`,
    },
  );
  project.succeed('node', ['build.mjs']);
  return project.read('out.js');
}

export function bundles() {
  const [blocks, using] = [bundleOf('blocks'), bundleOf('using')];
  report('100 modules, minified / with using', blocks.length / 1000, using.length / 1000, 'KB', {
    atMost: 2.5,
  });
  report('the same, gzipped', gzipSync(blocks).length / 1000, gzipSync(using).length / 1000, 'KB', {
    atMost: 2,
  });
}
