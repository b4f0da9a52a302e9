export { chdir, temporaryDirectory } from './directories.js';
export { opening } from './opening.js';
export type { OpenFile } from './opening.js';
export { redirectStderr, redirectStdout } from './redirect.js';
export type { CapturedOutput, OutputTarget } from './redirect.js';
export { setting } from './setting.js';
