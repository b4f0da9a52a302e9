// Mocha and AVA load their `require` lists after what a script names, so another loader there would win.
import { isStringLiteral } from '../../../core/syntax/parser';
import { REGISTER } from '../scripts/runners';
import { requiresOtherLoader, SETTINGS_FILES, settingsOf } from './settings';
import type { Tool } from './Tool';

function requireList(name: string, id: 'mocha' | 'ava'): Tool {
  return {
    name,
    id,
    files: SETTINGS_FILES[id],
    manifestKey: id,
    advice: `end its "require" list with "${REGISTER}".`,
    applies: (owner) => requiresOtherLoader(settingsOf(id, owner)),
    isSetUp: (text) => text.includes(REGISTER) || !requiresOtherLoader(text),
    edit(code, config) {
      for (const object of code.objects(config)) {
        const [value, ours] = [code.property(object, 'require'), code.string(REGISTER)];
        if (value && isStringLiteral(value)) code.replace(value, `[${code.slice(value)}, ${ours}]`);
        else code.addToList(object, 'require', ours, 'last');
      }
    },
    undo(code, config) {
      for (const object of code.objects(config))
        code.removeFromList(object, 'require', /^["']ts-with\/register["']$/);
    },
  };
}

export const REQUIRE_LISTS: readonly Tool[] = [
  requireList('Mocha', 'mocha'),
  requireList('AVA', 'ava'),
];
