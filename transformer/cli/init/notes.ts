// The limits of tools that `init` sets up.
import type { Finding } from './Finding';
import type { Package } from './Package';

export function notesOn(owner: Package): Finding[] {
  const notes = [
    owner.uses('next') &&
      'Next: it reads page, layout, route and proxy files before any loader. Keep blocks in modules that they import.',
    owner.uses('nyc') &&
      owner.manifest.type === 'module' &&
      'nyc: it cannot measure ES modules, and reports no coverage for them. Use c8.',
  ];
  return notes.filter((text) => text !== false).map((text) => ({ text }));
}
