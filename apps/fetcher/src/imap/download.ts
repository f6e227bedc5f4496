import { MailboxFailure } from '../connecting/mailbox-failure.js';
import { MailGone, type Offer } from '../watching/offer.js';
import type { ImapSession } from './imap-session.js';

/** The client holds a piece whole, and each costs a round trip. A mail with one photo takes a single piece. */
const PIECE_BYTES = 4 << 20;

/** What the server has under these UIDs: headers now, and the rest on demand. Nothing is marked as read. */
export async function offersOf(session: ImapSession, uids: number[]): Promise<(Offer & { uid: number })[]> {
  const mails = await session.describe(uids, { size: true, headers: true });
  return mails.map(({ uid, size = 0, headers = Buffer.alloc(0) }) => ({
    uid,
    ref: session.refOf(uid),
    head: headers,
    bytes: size,
    download: () => download(session, uid, size),
  }));
}

/** `size` is only a guide: Exchange estimates it. */
async function* download(session: ImapSession, uid: number, size: number): AsyncGenerator<Buffer> {
  for (let start = 0; ;) {
    const [mail] = await session.describe([uid], { source: { start, maxLength: PIECE_BYTES } });
    const piece = mail?.source;
    if (!piece?.length) {
      // A mail that is expunged meanwhile also just ends, and must not be stored cut short.
      await session.refresh();
      if (!(await session.uids({ uid })).includes(uid)) throw new MailGone();
      if (start === 0 || !mail) throw new MailboxFailure('refused', 'The server lists a mail and does not send it.');
      return;
    }
    // Some servers send the whole mail whatever is asked.
    const whole = piece.length > PIECE_BYTES;
    if (whole && start > 0) throw new MailboxFailure('refused', 'The server sent another part of a mail than asked.');
    yield piece;
    start += piece.length;
    if (whole || (start >= size && piece.length < PIECE_BYTES)) return;
  }
}
