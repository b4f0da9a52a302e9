// A build-info file says what the compiler was given, but not which ts-with expanded it, nor from what text.
// A receipt says that. The compiler is shown no build-info file that lacks one, and so compiles everything.
import { createHash } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findUp, writeWhole } from '../../project/files';
import { fingerprint } from '../../project/version';

/** For each file with blocks, the digests of the user's text and of what the compiler got for it. */
export type Expanded = Record<string, { source: string; code: string }>;

export interface Receipt {
  readonly tsWith: string;
  readonly buildInfo: string;
  readonly expanded: Expanded;
}

export function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function placeOf(buildInfoPath: string): string {
  const packages = findUp(dirname(buildInfoPath), 'node_modules');
  return packages
    ? join(packages, '.cache/ts-with/receipts', digestOf(buildInfoPath))
    : `${buildInfoPath}.ts-with.tsbuildinfo`;
}

/** The receipt, if this ts-with wrote one for that text of the build-info file. */
export function receiptFor(path: string, text: string): Receipt | undefined {
  try {
    const receipt = JSON.parse(readFileSync(placeOf(path), 'utf8')) as Receipt;
    const holds = receipt.tsWith === fingerprint() && receipt.buildInfo === digestOf(text);
    return holds ? receipt : undefined;
  } catch {
    return undefined;
  }
}

export function writeReceipt(path: string, text: string, expanded: Expanded = {}): void {
  const receipt: Receipt = { tsWith: fingerprint(), buildInfo: digestOf(text), expanded };
  try {
    writeWhole(placeOf(path), JSON.stringify(receipt));
  } catch {
    // The folder may be read-only, which only costs the next build its head start.
  }
}

export function withdrawReceipt(path: string): void {
  rmSync(placeOf(path), { force: true });
}
