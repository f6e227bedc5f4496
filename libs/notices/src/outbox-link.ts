import { type Settings, Vault } from '#libs/settings';

/** Opens the local outbox's pages, and nothing else of the admin port. */
export function outboxKey(settings: Settings): string {
  return Buffer.from(new Vault(settings).sign('outbox', settings.adminToken ?? ''), 'base64url').toString('hex', 0, 16);
}

export function outboxUrl(adminUrl: string, settings: Settings): string {
  return `${adminUrl}/outbox/${outboxKey(settings)}`;
}
