import { SqlMigration } from './sql-migration.js';

/** The notifier notes the user of its `SMTP_URL` here, for a `web` that is not given that setting. */
export class SendingAccount1798000000051 extends SqlMigration {
  protected readonly sql = 'ALTER TABLE installation ADD sending_account text';
}
