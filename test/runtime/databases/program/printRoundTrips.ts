// For the benchmark.
import { LIBRARIES } from './support/libraries.js';
import { countRoundTrips } from './support/roundTrips.js';

for (const library of LIBRARIES.filter(({ isOnServer }) => isOnServer))
  console.log(JSON.stringify([library.name, await countRoundTrips(library)]));
