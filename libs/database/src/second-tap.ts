const SECOND_TAP_SECONDS = 15;

/** SQL that is true while a request can still be the second tap on the button that wrote this time. */
export function isSecondTap(column: string): string {
  return `${column} > now() - interval '${SECOND_TAP_SECONDS} seconds'`;
}
