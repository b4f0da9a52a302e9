// One interface over the programs of TypeScript 5 and 6, and of 7.
import type ts from 'typescript';
import { isSourceMap } from '../../../core/endings';
import type { Problem } from '../../../core/syntax/block';

export interface ProgramConfig {
  readonly options: ts.CompilerOptions;
  readonly fileNames: readonly string[];
  readonly projectReferences?: readonly ts.ProjectReference[];
}

export interface Emitted {
  readonly code: string;
  readonly map: string;
  readonly errors: readonly Problem[];
}

export interface EmittingProgram {
  /** Gives `undefined` for a file that it does not compile. */
  emit(path: string): Emitted | undefined;
}

export type WrittenFile = readonly [path: string, text: string];

export interface Compiler {
  readConfig(path: string): ProgramConfig;
  createProgram(config: ProgramConfig): EmittingProgram;
  /** The text of each source's declaration file, even if the compiler has errors to report for it. */
  declare(config: ProgramConfig): WrittenFile[];
  close(): void;
}

/** @param written The code and its map. */
export function toOutput(written: readonly WrittenFile[], errors: readonly Problem[]): Emitted {
  const textOf = (isMap: boolean): string =>
    written.find(([path]) => isSourceMap(path) === isMap)![1];
  return { code: textOf(false), map: textOf(true), errors };
}
