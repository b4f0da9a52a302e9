import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout } from './toolchain';

const FENCE = /^```(\w*)\n([^]*?)^```$/gm;

export const read = (page: string) => readFileSync(join(checkout, page), 'utf8');

export interface Fence {
  language: string;
  code: string;
  /** The file that it belongs in, where the sentence before it ends as in "Save this as `a.ts`:". */
  file?: string;
}

export function fencesIn(markdown: string): Fence[] {
  return [...markdown.matchAll(FENCE)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    file: /`([\w./-]+\.\w+)`:\s*$/.exec(markdown.slice(0, index))?.[1],
  }));
}

export const fences = (page: string, language: string) =>
  fencesIn(read(page))
    .filter((fence) => fence.language === language)
    .map(({ code }) => code);

/** The page without its fences, in which nothing is a link or a heading. */
export const prose = (page: string) => read(page).replace(FENCE, '');

const DOCS = readdirSync(join(checkout, 'docs')).filter((name) => name.endsWith('.md'));
export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  'CONTRIBUTING.md',
  ...DOCS.map((name) => `docs/${name}`),
];
