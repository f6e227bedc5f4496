import { loadSettings, saveSettings, type Settings, SETTINGS, type Variables } from '#libs/settings';
import { migrateAndApplySettings } from '../../runtime/apply-settings.js';
import { FolderLock } from '../../runtime/folder-lock.js';
import { openDirectly } from '../../runtime/open-directly.js';
import { type Connected, mailboxUrlOf, smtpUrlOf } from './account.js';
import type { Posting } from './posting.js';

/** `applied` says that the mailbox has been made, so mail counts from now and not from the next start. */
export type Saved = 'applied' | 'needs-restart' | 'needs-start';

export function variablesOf(account: Connected, { postingAddress, senders }: Posting): Variables {
  const { credential } = account;
  return {
    MAILROLL_MAILBOX_URL: mailboxUrlOf(account, account.user.imap),
    MAILROLL_POSTING_ADDRESS: postingAddress ?? undefined,
    MAILROLL_SENDERS: senders.join(','),
    SMTP_URL: smtpUrlOf(account, account.user.smtp),
    MAILROLL_MAIL_FROM: account.address,
    MAILROLL_OAUTH_PROVIDER: credential.oauth,
    MAILROLL_OAUTH_REFRESH_TOKEN: credential.oauth && credential.refreshToken,
    ...(credential.oauth && credential.client),
  };
}

export async function save({ dataDir, databaseUrl }: Settings, variables: Variables): Promise<Saved> {
  await saveSettings(dataDir, variables);
  if ((await FolderLock.holderOf(dataDir))?.command === 'up') return 'needs-restart';
  // A shared database follows its deployment's settings, and this shell may have others.
  if (databaseUrl) return 'needs-start';
  await openDirectly('init', loadSettings('command'), migrateAndApplySettings);
  return 'applied';
}

/** The saved settings that the environment or `.env` overrides. */
export function overridden(variables: Variables): string[] {
  const [actual, wanted] = [loadSettings('command'), loadSettings('command', { ...process.env, ...variables })];
  const same = (key: keyof Settings): boolean => JSON.stringify(actual[key]) === JSON.stringify(wanted[key]);
  return (Object.keys(SETTINGS) as (keyof Settings)[]).filter((key) => !same(key)).map((key) => SETTINGS[key].name);
}
