import type { Database } from '#libs/database';
import { storedEnglish } from '#libs/i18n';
import { type CheckResult, type Finding, problem, runCheck, warning } from '#libs/telemetry';
import { counted } from '#libs/text';
import { UnsentMailRepository } from './unsent-mail.repository.js';

/** Amazon SES, Fastmail and Microsoft refuse only at a mail's end, which no check gets to without sending one. */
export function checkRefusedMail(database: Database): Promise<Finding[]> {
  return runCheck('SMTP', null, async () => {
    const unsent = new UnsentMailRepository(database);
    const [kept, givenUp] = await Promise.all([unsent.kept(), unsent.givenUpInLastDay()]);
    const results: CheckResult[] = [];
    if (kept) {
      const says = `${counted(kept.count, 'mail')} could not leave yet: ${storedEnglish(kept.lastError)}`;
      const mend = 'They are tried again for five days, or at once by `mailroll retry --all`.';
      results.push((kept.othersLeave || kept.mayBeGreylisted ? warning : problem)(says, mend));
    }
    if (givenUp) {
      const mails = counted(givenUp.count, 'mail was', 'mails were');
      results.push(warning(`${mails} given up in the last day: ${storedEnglish(givenUp.lastError)}`, null));
    }
    return results;
  });
}
