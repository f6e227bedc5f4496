import type { Settings } from './settings.js';

/** False where notices stay in the local outbox. `web` must know that, but gets no password for it. */
export function mailLeaves({ smtpUrl, smtpElsewhere }: Pick<Settings, 'smtpUrl' | 'smtpElsewhere'>): boolean {
  return smtpUrl !== undefined || smtpElsewhere;
}
