import type { Runtime } from '#libs/runtime';
import { Vault } from '#libs/settings';

/**
 * Ends what an earlier `MAILROLL_ADMIN_TOKEN` signed in. `web` may not know the token, and a command's own admin API
 * may have another, so this is done where the installation's admin API starts.
 */
export async function endSessionsOfReplacedToken({ database, settings }: Runtime): Promise<void> {
  const { fingerprintOfAdminToken, SessionRepository } = await import('#libs/sessions');
  const current = fingerprintOfAdminToken(new Vault(settings), settings.adminToken);
  await new SessionRepository(database, settings).endUnlessFingerprint(current);
}
