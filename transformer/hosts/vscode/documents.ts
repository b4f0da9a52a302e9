import { dirname } from 'node:path';
import type { TextDocument } from 'vscode';
import { installFor } from './install';

export function isTypeScript({ languageId, uri }: TextDocument): boolean {
  return uri.scheme === 'file' && /^typescript(?:react)?$/.test(languageId);
}

/** The folder of the ts-with that a TypeScript file's project has. */
export function installOf(document: TextDocument): string | undefined {
  return isTypeScript(document) ? installFor(dirname(document.fileName)) : undefined;
}
