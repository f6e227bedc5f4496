import fc from 'fast-check';

// Property tests take the same inputs on every run. TEST_SEED tries others.
fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 20_261_225) });
