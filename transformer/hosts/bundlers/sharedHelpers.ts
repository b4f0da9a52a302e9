// One copy of the helpers for a whole bundle, as a module that only the plugins know.
import { join } from 'node:path';
import { packageRoot } from '../../project/version';

/** It looks like a file of the project's, because builds of libraries leave every package out. */
export const SPECIFIER = './_with_helpers.js';
export const SPECIFIER_PATTERN = /^\.\/_with_helpers\.js$/;
export const PATH = join(packageRoot, 'dist/helpers/index.mjs');
