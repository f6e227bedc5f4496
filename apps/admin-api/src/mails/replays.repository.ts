import { Injectable } from '@nestjs/common';
import { Conflict, Database } from '#libs/database';
import { Work } from '#libs/work';
import type { TracedMail } from '../traces/history.js';

@Injectable()
export class Replays {
  constructor(
    private readonly database: Database,
    private readonly work: Work,
  ) {}

  /** The parser then makes a new revision of the mail's post, or its first post. */
  ask(id: string): Promise<void> {
    return this.database.transaction(async () => {
      const sql = 'UPDATE mails SET replayed_at = now() WHERE id = $1 RETURNING *';
      const mail = await this.database.row<TracedMail>(sql, [id]);
      const bar = mail && barTo(mail);
      if (bar) throw new Conflict(`Cannot replay this mail. ${bar}`);
      if (!(await this.work.runAgain('mail', id))) throw new Conflict('The parser is reading this mail right now.');
    });
  }
}

function barTo({ kind, rawKey, removedPostId }: TracedMail): string | null {
  if (kind === 'reply') return 'A reply counts only when it first arrives. If it is parked, retry it.';
  if (removedPostId) return 'Its post has been deleted, and one mail makes no second post.';
  return rawKey ? null : 'Its raw bytes are no longer stored.';
}
