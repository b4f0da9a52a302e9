// The tools that have a configuration to edit.
import { BUNDLERS } from './bundlers';
import { BABEL, PRETTIER_BY_NAME, PRETTIER_REQUIRED } from './byName';
import { ESLINT } from './eslint';
import { JEST } from './jest';
import { KNIP } from './knip';
import { REQUIRE_LISTS } from './requireLists';
import type { Tool } from './Tool';

/** Of two tools that claim a command, the later one decides it. */
export const TOOLS: readonly Tool[] = [
  BABEL,
  JEST,
  ...BUNDLERS,
  ...REQUIRE_LISTS,
  PRETTIER_BY_NAME,
  PRETTIER_REQUIRED,
  ESLINT,
  KNIP,
];
