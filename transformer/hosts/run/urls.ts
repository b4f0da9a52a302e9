// What both kinds of Node's hooks do with URLs.
import type { ResolveFnOutput, ResolveHookContext } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isExpandable } from '../../core/endings';
import { sourceOfReferenced } from '../../typescript/transpile/references';
import { sourceOfImport, sourceOfMissing } from './sources';

function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith('file:') ? fileURLToPath(url) : undefined;
}

/** The path of `url`, if it is a TypeScript file that is imported as code. */
export function sourcePathOf(url: string | undefined, attributes?: object): string | undefined {
  const path = pathOf(url);
  return path && isExpandable(path) && !(attributes && 'type' in attributes) ? path : undefined;
}

function isRequire({ conditions }: ResolveHookContext): boolean {
  return [...conditions].includes('require');
}

/** `require` takes paths, and `import` takes URLs. */
function toSpecifier(path: string, context: ResolveHookContext): string {
  return isRequire(context) ? path : pathToFileURL(path).href;
}

/** An import's relative specifier is a URL, which may have escapes, a query and a hash. */
function asRequest(specifier: string, context: ResolveHookContext): { name: string; rest: string } {
  const isUrl = !isRequire(context) && /^(?:\.{0,2}\/|file:)/.test(specifier);
  if (!isUrl) return { name: specifier, rest: '' };
  const url = new URL(specifier, context.parentURL);
  return { name: fileURLToPath(url), rest: url.search + url.hash };
}

/** The specifier for Node to resolve in place of the one that was written. */
export function redirect(specifier: string, context: ResolveHookContext): string {
  const importer = pathOf(context.parentURL);
  if (!importer) return specifier;
  const { name, rest } = asRequest(specifier, context);
  const source = sourceOfImport(name, importer, context.conditions);
  return source ? toSpecifier(source, context) + rest : specifier;
}

/** The specifier to try after `error`. If there is none, it throws the error. */
export function recover(error: unknown, specifier: string, context: ResolveHookContext): string {
  const importer = pathOf(context.parentURL);
  const { name, rest } = importer ? asRequest(specifier, context) : { name: specifier, rest: '' };
  return toSpecifier(sourceOfMissing(error, name, importer, context.conditions), context) + rest;
}

/** The specifier to resolve instead, if Node found what a build would write anew. */
export function renew(found: ResolveFnOutput, context: ResolveHookContext): string | undefined {
  const path = pathOf(found.url);
  const source = path && sourceOfReferenced(path);
  if (!source) return undefined;
  const { search, hash } = new URL(found.url);
  return toSpecifier(source, context) + search + hash;
}

/** TypeScript lets JSON be imported without the attribute that Node asks for. */
export function withJsonType(found: ResolveFnOutput, context: ResolveHookContext): ResolveFnOutput {
  const isJson = found.format === 'json' && !isRequire(context) && sourcePathOf(context.parentURL);
  return isJson
    ? { ...found, importAttributes: { type: 'json', ...context.importAttributes } }
    : found;
}
