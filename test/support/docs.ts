import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout } from './toolchain';

export const read = (page) => readFileSync(join(checkout, page), 'utf8');
export const fences = (page, language) =>
  [...read(page).matchAll(/^```(\w+)\n([^]*?)^```$/gm)]
    .filter((match) => match[1] === language)
    .map((match) => match[2]);

const DOCS = readdirSync(join(checkout, 'docs')).filter((name) => name.endsWith('.md'));
export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  'CONTRIBUTING.md',
  ...DOCS.map((name) => `docs/${name}`),
];
