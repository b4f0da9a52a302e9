// Speaks up where TypeScript will misread blocks, because its edits can then damage them.
import { basename } from 'node:path';
import { commands, ConfigurationTarget, window, workspace, type TextDocument } from 'vscode';
import { mayHaveBlocks } from '../../core/syntax/findBlocks';
import { folderOf, installOf } from './documents';
import { dependsOnUs } from './install';

/** The setting that switches the TypeScript 7 server on, and its older name. */
const NATIVE_SERVER = ['js/ts.experimental.useTsgo', 'typescript.experimental.useTsgo'];

const RISK = 'Until then, Organize Imports, Rename and Format can damage them.';
const SWITCH_OFF = 'Switch It Off Here';

export async function warnIfMisread(document: TextDocument): Promise<void> {
  const folder = folderOf(document);
  if (!folder || !mayHaveBlocks(document.getText())) return;
  const blocks = `the with-blocks in ${basename(document.fileName)}`;
  if (!installOf(document)) {
    if (!dependsOnUs(folder)) return;
    const advice = `Install the project's packages, and run "TypeScript: Restart TS Server".`;
    return void window.showErrorMessage(`TypeScript cannot read ${blocks} yet. ${advice} ${RISK}`);
  }
  const settings = workspace.getConfiguration();
  const switchedOn = NATIVE_SERVER.filter((name) => settings.get(name));
  if (switchedOn.length === 0) return;
  const choice = await window.showErrorMessage(
    `The TypeScript 7 server cannot read ${blocks}. Set "${switchedOn.join('" and "')}" to false. ${RISK}`,
    SWITCH_OFF,
  );
  if (choice !== SWITCH_OFF) return;
  for (const name of switchedOn) await settings.update(name, false, ConfigurationTarget.Workspace);
  await commands.executeCommand('workbench.action.reloadWindow');
}
