import { Writable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import type { ContextManager } from '../protocol/types.js';
import { intercept, type Sink, type StreamName } from './intercept.js';
import { DescriptorFile } from './opening.js';
import { reentrant } from '../managers/reentrant.js';

/** Where output can be sent: a stream, an open file, or anything else with `write`. */
export interface OutputTarget {
  write(text: string): unknown;
}

/** The target that is used when none is given. */
export interface CapturedOutput extends OutputTarget {
  /** Everything written so far. */
  readonly text: string;
}

function capture(): CapturedOutput {
  const captured = { text: '', write: (text: string): void => void (captured.text += text) };
  return captured;
}

/** Streams and files get bytes as they are; any other target gets text. */
function sinkFor(target: OutputTarget): Sink {
  if (target instanceof Writable || target instanceof DescriptorFile) {
    return (chunk) => target.write(chunk);
  }
  const decoder = new StringDecoder();
  return (chunk) => target.write(typeof chunk === 'string' ? chunk : decoder.write(chunk));
}

function redirect(name: StreamName, given?: OutputTarget): ContextManager<OutputTarget> {
  if (given !== undefined && typeof given?.write !== 'function') {
    const caller = name === 'stdout' ? 'redirectStdout' : 'redirectStderr';
    throw new TypeError(
      `The target of ${caller}() has no write method; pass a stream, or a file from opening()`,
    );
  }
  return reentrant(() => {
    const target = given ?? capture();
    return { value: target, exit: intercept(name, sinkFor(target)) };
  });
}

/** Sends the whole process's standard output, `console.log` included, to `target`, and binds it. */
export function redirectStdout(): ContextManager<CapturedOutput>;
export function redirectStdout<T extends OutputTarget>(target: T): ContextManager<T>;
export function redirectStdout(target?: OutputTarget): ContextManager<OutputTarget> {
  return redirect('stdout', target);
}

/** {@link redirectStdout} for standard error, `console.error` and `console.warn`. */
export function redirectStderr(): ContextManager<CapturedOutput>;
export function redirectStderr<T extends OutputTarget>(target: T): ContextManager<T>;
export function redirectStderr(target?: OutputTarget): ContextManager<OutputTarget> {
  return redirect('stderr', target);
}
