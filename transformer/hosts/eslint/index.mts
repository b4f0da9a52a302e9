// For ES modules, so that Node and bundlers see the same names.
export { configs, default } from './index.js';
