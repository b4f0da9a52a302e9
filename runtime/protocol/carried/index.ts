// What a block does beyond its try/finally. The runtime calls these functions, `ts-with/helpers` exports
// them, and the build turns them into the text that a compiled file carries (scripts/build/carryProtocol.mjs).
//
// That text must compile for any target without a helper of the compiler's. So the files of this
// folder hold only function declarations and types, import values only from each other, and use no
// spread, destructuring or for-of.
//
// Compiled code imports these names, so they must keep their meaning.
export { adapt, adaptAsync, areMethods, entered } from './adapt.js';
export { abandon, exitWith, exitWithAsync } from './exit.js';
