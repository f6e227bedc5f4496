// A worker outlives a vitest that is killed, and its servers would live on with it.
// The signal is needed because vitest replaces process.exit.
process.once('disconnect', () => process.kill(process.pid, 'SIGKILL'));
