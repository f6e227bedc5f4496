import type { MimePart } from '#libs/mime';
import { type Composed, composeDraft } from './draft-post.js';
import { type DraftContext, NO_HABITS } from './draft.js';
import { discard } from './parts/discard.js';
import { readMail } from './read-mail.js';
import { type Report, reportIn } from './reports/read-report.js';

export interface Inspection extends Composed {
  tree: MimePart;
  report: Report | null;
}

/** What `draftPost` makes of a mail from a sender with no known habits, and how. Nothing is stored. */
export async function inspectMail(
  raw: AsyncIterable<Uint8Array>,
  given: Omit<DraftContext, 'keep' | 'habits'>,
): Promise<Inspection> {
  const context = { ...given, habits: NO_HABITS, keep: discard };
  const tree = await readMail(raw, context);
  const composed = await composeDraft(tree, context);
  return { tree, ...composed, report: composed.draft.automatic ? reportIn(tree) : null };
}
