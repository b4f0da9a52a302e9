// `node --import ts-with/register file.ts`
import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { hookRequire } from './requireHooks';

process.setSourceMapsEnabled(true);
hookRequire();
register('./importHooks.js', pathToFileURL(__filename));
