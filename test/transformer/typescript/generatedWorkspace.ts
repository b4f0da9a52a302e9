// Three packages, whose program prints all that the compiler takes from other files: the values of constant
// enums, and the types in decorators' metadata.
import type { Files } from '../../support/project';
import { chooser } from '../../support/random';

/** Each imports those before it. */
export const PACKAGES = ['base', 'lib', 'app'] as const;
export type Name = (typeof PACKAGES)[number];

/** What an edit changes: the sources of a package, its global file, or an installed package. */
export const PARTS = [...PACKAGES, ...PACKAGES.map((name) => `${name} globals`), 'installed'];
export type Versions = Record<string, number>;

const TYPES = ['string', 'number', 'boolean', '() => void', 'string[]'];
const VALUES = [`''`, '0', 'true', '() => {}', `['']`];
const at = (list: string[], version: number) => list[version % list.length];

const HOST = `declare const console: { log(...args: unknown[]): void };
declare const process: { exitCode: number };`;

const METADATA = `Object.assign(Reflect, {
  metadata: (key: string, type: any) => () => console.log(key, type?.name),
});
export const field = (..._args: unknown[]): void => {};`;

/** @param requiresModules Whether CommonJS may import an ES module. */
export function generatedWorkspace(seed: number, requiresModules: boolean) {
  const pick = chooser(seed);
  const isolatedModules = pick(false, false, false, true);
  const enumKeyword = isolatedModules ? 'enum' : 'const enum';
  let mayBeModule = true;
  const plans = Object.fromEntries(
    PACKAGES.toReversed().map((name) => {
      const type = mayBeModule ? pick('module', 'commonjs') : 'commonjs';
      mayBeModule = requiresModules || type === 'module';
      const plan = {
        type,
        entry: pick('exports', 'exports', 'main', 'deep', 'paths'),
        isReferenced: pick(true, true, false),
        config: 'tsconfig.json',
        declarationDir: pick('dist', 'dist', 'types'),
        globals: pick('globals.d.ts', 'script.ts', 'module.ts'),
        emitDecoratorMetadata: pick(true, true, false),
        useDefineForClassFields: pick(true, false),
        own: pick('./', '#own/'),
      };
      if (name === 'app') plan.isReferenced = false;
      if (plan.isReferenced) plan.config = pick('tsconfig.json', 'tsconfig.build.json');
      else if (plan.entry === 'paths') plan.entry = 'exports';
      if (plan.entry === 'deep') plan.declarationDir = 'dist';
      return [name, plan];
    }),
  );
  const before = (name: Name) => PACKAGES.slice(0, PACKAGES.indexOf(name));

  function configuration(name: Name): Files {
    const { type, entry, config, declarationDir, ...plan } = plans[name];
    const referenced = before(name).filter((one) => plans[one].isReferenced);
    const aliased = referenced.filter((one) => plans[one].entry === 'paths');
    const compilerOptions = {
      module: 'nodenext',
      moduleDetection: 'legacy',
      target: 'es2022',
      lib: ['es2020'],
      types: [],
      strict: true,
      skipLibCheck: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: plan.emitDecoratorMetadata,
      useDefineForClassFields: plan.useDefineForClassFields,
      isolatedModules,
      composite: plan.isReferenced,
      declaration: true,
      rootDir: 'src',
      outDir: 'dist',
      declarationDir,
      paths: Object.fromEntries(aliased.map((one) => [`@my/${one}`, [`../${one}/src/index.ts`]])),
    };
    const references = referenced.map((one) => ({ path: `../${one}/${plans[one].config}` }));
    const [types, main] = [`./${declarationDir}/index.d.ts`, './dist/index.js'];
    const entries = { main: { main, types }, deep: {} }[entry] ?? {
      exports: { types, default: main },
    };
    const imports = { '#own/*': { types: `./${declarationDir}/*`, default: './dist/*' } };
    const forEditors = { useDefineForClassFields: !plan.useDefineForClassFields };
    return {
      'package.json': { name: `@my/${name}`, type, imports, ...entries },
      // The next line replaces it, unless the package is built by another file.
      'tsconfig.json': { extends: `./${config}`, compilerOptions: forEditors },
      [config]: { compilerOptions, include: ['src'], references },
    };
  }

  function globals(name: Name, version: number) {
    const type = `type Global_${name} = ${at(TYPES, version)};`;
    // A file that is compiled by itself cannot use a global constant enum.
    const mood = isolatedModules ? '' : `const enum Mood_${name} { Own = ${version} }`;
    return {
      'globals.d.ts': `${type}\n${mood && `declare ${mood}`}`,
      'script.ts': `${type}\n${mood}`,
      'module.ts': `export {};\ndeclare global {\n${type}\n${mood}\n}`,
    }[plans[name].globals]!;
  }

  function sources(name: Name, versions: Versions): Files {
    const version = versions[name];
    const others = [...before(name), 'installed'];
    const specifier = (one: string) =>
      one === 'installed'
        ? one
        : `@my/${one}${plans[one].entry === 'deep' ? '/dist/index.js' : ''}`;
    const mood = isolatedModules ? '0' : `Mood_${name}.Own`;
    const [previous] = before(name).slice(-1);
    const passed = previous
      ? `export { Level as Earlier, ${isolatedModules ? 'type' : ''} Alias as Again } from '${specifier(previous)}';`
      : '';
    return {
      'src/host.d.ts': HOST,
      [`src/${plans[name].globals}`]: globals(name, versions[`${name} globals`]),
      'src/metadata.ts': METADATA,
      'src/sample.ts': `export const sample = () => ${at(VALUES, version + 1)};`,
      'src/level.ts': `export ${enumKeyword} Level { Own = ${version} + ${mood} * 10 }`,
      'src/index.ts': `${others.map((one) => `import * as ${one} from '${specifier(one)}';`).join('\n')}
import { Level } from '${plans[name].own}level.js';
import { field } from './metadata.js';
import { sample } from './sample.js';
export * from '${plans[name].own}level.js';
${passed}
export type Alias = ${at(TYPES, version)};
export const made = sample();
export type Inferred = typeof made;
export class Model {
  unset?: number;
  @field global!: Global_${name};
${others.map((one) => ['Alias', 'Inferred', 'Model', 'Level'].map((type) => `  @field ${one}${type}!: ${one}.${type};`).join('\n')).join('\n')}
}
with ({ __enter__: () => ${version}, __exit__() { console.log('left ${name}'); } } as version) <
  console.log('${name}', version, Level.Own, 'unset' in new Model(), typeof this);
  console.log(${others.map((one) => `${one}.Level.Own`).join(', ')});
>
${name === 'app' ? 'process.exitCode = lib.Earlier.Own % 2 ? 7 : 0;' : ''}`,
    };
  }

  const installed = (version: number): Files => ({
    'package.json': { name: 'installed', version: `1.0.${version}` },
    'index.js': `exports.Level = { Own: ${version} };\nexports.Model = class Installed {};`,
    'index.d.ts': `export declare ${enumKeyword} Level { Own = ${version} }
      export type Alias = ${at(TYPES, version)};
      export type Inferred = object;
      export declare class Model {}`,
  });

  const within = (folder: string, files: Files) =>
    Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content] as const);

  return {
    files: (versions: Versions): Files =>
      Object.fromEntries([
        ...within('node_modules/installed', installed(versions.installed)),
        ...PACKAGES.flatMap((name) =>
          within(name, { ...configuration(name), ...sources(name, versions) }),
        ),
      ]),
    configOf: (name: Name) => `${name}/${plans[name].config}`,
  };
}
