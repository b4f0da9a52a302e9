// What both kinds of Node's hooks do with URLs.
import type { ResolveFnOutput, ResolveHookContext } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isExpandable, isJavaScript } from '../../core/endings';
import { findSource, findUnbuilt } from '../../project/findSource';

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

/** The specifier for Node to resolve in place of the one that was written. */
export function redirect(specifier: string, context: ResolveHookContext): string {
  const importer = pathOf(context.parentURL);
  if (!importer) return specifier;
  const isUrl = !isRequire(context) && /^(?:\.{0,2}\/|file:)/.test(specifier);
  const url = isUrl ? new URL(specifier, context.parentURL) : undefined;
  const source = findSource(url ? fileURLToPath(url) : specifier, importer, context.conditions);
  return source ? toSpecifier(source, context) + (url ? url.search + url.hash : '') : specifier;
}

/** The source of the file that `error` says is missing. Otherwise it throws the error. */
export function unbuiltIn(error: unknown): string {
  const { url, message } = error as Error & { url?: string };
  const named = /^Cannot find (?:module|package) '(.+?\.\w+)'/.exec(message)?.[1];
  const missing = pathOf(url) ?? (named && isJavaScript(named) && named);
  const source = missing && isAbsolute(missing) && findUnbuilt(missing);
  if (!source) throw error;
  return source;
}

/** The specifier to try after `error`. */
export function recover(error: unknown, context: ResolveHookContext): string {
  return toSpecifier(unbuiltIn(error), context);
}

/** TypeScript lets JSON be imported without the attribute that Node asks for. */
export function withJsonType(found: ResolveFnOutput, context: ResolveHookContext): ResolveFnOutput {
  const isJson = found.format === 'json' && !isRequire(context) && sourcePathOf(context.parentURL);
  return isJson
    ? { ...found, importAttributes: { type: 'json', ...context.importAttributes } }
    : found;
}
