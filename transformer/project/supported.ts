// Which versions of Node and of each tool work. They are no peer ranges in package.json, because npm would
// enforce those in a project that has an older tool and never uses it with ts-with.
import { UserError, warn } from '../core/UserError';
import { manifest } from './version';

export const RANGES = {
  node: manifest.engines.node,
  typescript: '>=5.4',
  'ts-patch': '>=3.3',
  jest: '>=29',
  'ts-jest': '>=29.3',
  eslint: '>=9',
  'typescript-eslint': '>=8',
  '@typescript-eslint/parser': '>=8',
  prettier: '>=3',
  '@biomejs/biome': '>=2.4',
  esbuild: '>=0.21',
  rollup: '>=4',
  vite: '>=5',
  webpack: '>=5',
  next: '>=16',
};

export type ToolName = keyof typeof RANGES;

/** What `build`, `check` and `run` can drive. 7.0 has no interface that emits. */
export const COMPILERS = '>=5.4 <7 || >=7.1';

export function satisfies(version: string, range: string): boolean {
  const test = require('semver/functions/satisfies') as typeof import('semver').satisfies;
  return test(version, range, { includePrerelease: true });
}

function complaint(feature: string, tool: string, range: string, version: string): string {
  return `${feature} needs ${tool} ${range}, not ${version}.`;
}

export function requireVersion(
  feature: string,
  tool: ToolName,
  version: string,
  range: string = RANGES[tool],
): void {
  if (!satisfies(version, range)) throw new UserError(complaint(feature, tool, range, version));
}

/** For a tool that lacks what `feature` is about to use. */
export function tooOld(feature: string, tool: ToolName, version = 'this version'): UserError {
  return new UserError(complaint(feature, tool, RANGES[tool], version));
}

/** For a tool whose older versions may well work, or else fail by themselves. */
export function warnOfVersion(feature: string, tool: ToolName, version: string | undefined): void {
  if (version && !satisfies(version, RANGES[tool]))
    warn(complaint(feature, tool, RANGES[tool], version));
}

/** An older TypeScript compiles most blocks, so a tool that brings one is not stopped. */
export function warnOfOldTypeScript(version: string): void {
  warnOfVersion('ts-with', 'typescript', version);
}

/** Version 7 is a program of its own, which ts-patch, ts-jest and plugins cannot get into. */
export function isNative(typescript: string): boolean {
  return parseInt(typescript, 10) >= 7;
}

/** Whether `strict` is on, and the target modern, where a project does not mention them. */
export function hasModernDefaults(typescript: string): boolean {
  return parseInt(typescript, 10) >= 6;
}

/** The newest TypeScript of that generation and its ts-patch, as a package manager takes them. */
export function packagesFor(typescript: string): { typescript: string; tsPatch?: string } {
  if (isNative(typescript)) return { typescript: 'typescript@7.1' };
  return hasModernDefaults(typescript)
    ? { typescript: 'typescript@6', tsPatch: 'ts-patch@4' }
    : { typescript: 'typescript@5.9', tsPatch: 'ts-patch@3' };
}

/** Where `module.registerHooks` leaves CommonJS working, and where it also serves `require.resolve`. */
export const NODE_HOOKS = { usable: '^22.22.3 || ^24.11.1 || >=25.1', whole: '^24.15 || >=26' };
