import type { Shift } from '../watching/shift.js';
import { addFlags, deleteMails, moveMails } from './changes.js';
import type { ImapSession } from './imap-session.js';
import { inBatches, uidSet } from './uid-set.js';

/** Marks, moves or deletes what has been stored, by this fetcher or by one that did not get so far. */
export function settleOwed(session: ImapSession, shift: Shift): Promise<void> {
  const { afterStoring, moveTo } = shift.mailbox;
  return shift.settle(async (refs) => {
    for (const batch of inBatches(session.uidsOf(refs), 500)) {
      // A move that was a copy and a flag is not made twice.
      const uids = await session.uids({ uid: uidSet(batch), ...(afterStoring === 'move' && { deleted: false }) });
      if (uids.length === 0) continue;
      if (afterStoring === 'mark') await addFlags(session, uids, ['\\Seen']);
      if (afterStoring === 'delete') await deleteMails(session, uids);
      if (afterStoring === 'move' && moveTo) await moveMakingFolder(session, uids, moveTo);
    }
  });
}

async function moveMakingFolder(session: ImapSession, uids: number[], folder: string): Promise<void> {
  try {
    await moveMails(session, uids, folder);
  } catch (error) {
    const { created } = await session.run(`to make “${folder}”`, (imap) => imap.mailboxCreate(folder));
    if (!created) throw error;
    await moveMails(session, uids, folder);
  }
}
