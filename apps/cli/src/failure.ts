export const WRONG_CALL = 2;

/** Ends a command with a message and a particular exit code. Any other error exits 1. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly exitCode = 1,
  ) {
    super(message);
  }
}
