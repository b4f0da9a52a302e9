// The global set-up of `npm run test:real`, which stops if the machine lacks something.
const { missingPackages } = require('./machine');
const pack = require('./pack');

module.exports = function setUpReal() {
  const missing = missingPackages().join(' ');
  if (missing) throw new Error(`Some programs are missing. On Debian: apt-get install ${missing}`);
  pack();
};
