// On Windows, Jest 29 asks for `ts-with\jest-preset`, which `exports` does not match.
module.exports = require('./dist/transformer/hosts/jest/preset.js');
