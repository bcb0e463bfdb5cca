import fc from 'fast-check';

fc.configureGlobal({ seed: 4004, numRuns: 200 });
