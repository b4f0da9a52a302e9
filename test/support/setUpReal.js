// The global set-up of `npm run test:real`, which stops if the machine lacks something.
const { locate, missingPackages } = require('./machine');
const pack = require('./pack');

module.exports = function setUpReal() {
  const missing = missingPackages().join(' ');
  if (missing) throw new Error(`Some programs are missing. On Debian: apt-get install ${missing}`);
  if (!locate('micromamba'))
    throw new Error('micromamba is missing. It installs MongoDB and MySQL.');
  pack();
};
