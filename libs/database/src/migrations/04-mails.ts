import { WORK_ROW, workIndexes } from './columns.js';
import { SqlMigration } from './sql-migration.js';

export class Mails1798000000004 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE mails (${WORK_ROW},
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE,
      mailbox_id uuid REFERENCES mailboxes ON DELETE SET NULL,
      via text NOT NULL,
      kind text NOT NULL,
      sender_id uuid REFERENCES senders ON DELETE SET NULL,
      sender text NOT NULL,
      address_on_record text,
      subject text NOT NULL,
      message_id text,
      hash text NOT NULL,
      raw_key text,
      bytes integer NOT NULL,
      replayed_at timestamptz,
      UNIQUE (blog_id, hash)
    );
    ${workIndexes('mails')}
    CREATE INDEX ON mails (blog_id, id);
    CREATE INDEX ON mails (state, id);
    CREATE INDEX ON mails (mailbox_id) WHERE mailbox_id IS NOT NULL;
  `;
}
