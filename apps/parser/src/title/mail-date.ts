import { type MailHeaders, parseMailDate } from '#libs/mime';

const DAY = 24 * 60 * 60 * 1000;
/** A clock that was never set says 1970 or 1980. */
const EARLIEST = Date.UTC(1981, 0, 1);

/** When the mail was written. If its `Date` is absurd, when a mail server or we received it. */
export function mailDate(headers: MailHeaders, receivedAt: Date): Date {
  const possible = (date: Date | null): date is Date =>
    date !== null && date.getTime() >= EARLIEST && date.getTime() <= receivedAt.getTime() + DAY;
  const relayed = headers
    .all('received')
    .map((value) => parseMailDate(value.slice(value.lastIndexOf(';') + 1)))
    .findLast(possible);
  const { date } = headers;
  // No mail waits a year in an outbox, though an imported one may be of any age.
  const plausible = possible(date) && (!relayed || relayed.getTime() - date.getTime() < 365 * DAY);
  return plausible ? date : (relayed ?? receivedAt);
}
