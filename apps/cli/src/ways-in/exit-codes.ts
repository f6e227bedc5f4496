// What mail servers understand of a program's exit (sysexits.h).
export const NEVER = 65;
export const TRY_AGAIN = 75;
