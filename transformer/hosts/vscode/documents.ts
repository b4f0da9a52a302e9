import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { workspace, type TextDocument } from 'vscode';
import type { expand, ExpandResult } from '../../core/expansion/expand';
import { installFor } from './install';

/** An untitled buffer counts as a file of the workspace's first folder. */
export function untitledFolder(): string | undefined {
  return workspace.workspaceFolders?.[0]?.uri.fsPath;
}

/** Gives `undefined` for a document that is not TypeScript. */
export function folderOf({ languageId, uri, fileName }: TextDocument): string | undefined {
  if (!/^typescript(?:react)?$/.test(languageId)) return undefined;
  if (uri.scheme === 'untitled') return untitledFolder();
  return uri.scheme === 'file' ? dirname(fileName) : undefined;
}

/** The folder of the ts-with that a TypeScript document's project has. */
export function installOf(document: TextDocument): string | undefined {
  const folder = folderOf(document);
  return folder && installFor(folder);
}

/** What a name lacks to tell the language of its document. */
export function missingEnding({ uri, languageId }: TextDocument): string {
  if (uri.scheme !== 'untitled') return '';
  return languageId === 'typescriptreact' ? '.tsx' : '.ts';
}

/** The readable expansion of `text`, by the ts-with of the document's project. */
export function expandIn(document: TextDocument, text: string): ExpandResult | undefined {
  const install = installOf(document);
  if (!install) return undefined;
  const own = createRequire(join(install, 'package.json'))('ts-with/transformer') as {
    expand: typeof expand;
  };
  const fileName = document.fileName + missingEnding(document);
  return own.expand(text, { fileName, readable: true });
}
