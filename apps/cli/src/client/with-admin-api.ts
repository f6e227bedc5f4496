import { randomBytes } from 'node:crypto';
import type { AddressInfo, Server } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { INestApplication, INestApplicationContext } from '@nestjs/common';
import { loadSettings, localUrl, type Settings, WrongSettings } from '#libs/settings';
import { FolderLock } from '../runtime/folder-lock.js';
import type { ServiceName } from '../runtime/service-names.js';
import { FolderInUse } from '../runtime/take-folder.js';
import { type AdminAddress, AdminClient } from './admin-client.js';

/** `own` says that nothing was running, so only the services started for this command are. */
type Use<T> = (api: AdminClient, own: boolean) => Promise<T>;

/** Finds the admin API by the settings, else by the data folder, else starts it here, with `alsoStart`. */
export async function withAdminApi<T>(
  command: string,
  use: Use<T>,
  alsoStart: readonly ServiceName[] = [],
): Promise<T> {
  const settings = loadSettings('command');
  if (settings.adminUrl) {
    if (!settings.adminToken) throw new WrongSettings(['MAILROLL_ADMIN_TOKEN: must be set with MAILROLL_ADMIN_URL']);
    return use(new AdminClient({ url: settings.adminUrl, token: settings.adminToken }), false);
  }
  for (;;) {
    const holder = await FolderLock.holderOf(settings.dataDir);
    if (holder?.admin) return use(new AdminClient(holder.admin), false);
    try {
      if (holder?.command !== 'up') return await inThisProcess(command, settings, use, alsoStart);
    } catch (error) {
      if (!(error instanceof FolderInUse && error.holder?.command === 'up')) throw error;
    }
    // `up` is starting, and will soon say where it listens.
    await sleep(200);
  }
}

export function adminAddressOf(adminApi: INestApplicationContext, settings: Settings): AdminAddress {
  const { port } = (adminApi as INestApplication<Server>).getHttpServer().address() as AddressInfo;
  return { url: localUrl(settings.host, port), token: settings.adminToken ?? '' };
}

async function inThisProcess<T>(
  command: string,
  given: Settings,
  use: Use<T>,
  alsoStart: readonly ServiceName[],
): Promise<T> {
  const { openDirectly } = await import('../runtime/open-directly.js');
  const { migrateAndApplySettings } = await import('../runtime/apply-settings.js');
  const adminToken = given.adminToken ?? (given.databaseUrl && randomBytes(24).toString('hex'));
  return openDirectly(
    command,
    // No housekeeping, since this shell may lack the settings that say what to keep.
    { ...given, adminToken, host: '127.0.0.1', adminPort: 0, inboxPort: null, lmtpPort: null, housekeepingHours: null },
    async (foundation) => {
      // A shared database follows its deployment's settings, which this shell may not have.
      if (!given.databaseUrl) await migrateAndApplySettings(foundation, { onlyWhatIsSet: true });
      for (const service of alsoStart) await foundation.start(service);
      return use(new AdminClient(adminAddressOf(await foundation.start('admin-api'), foundation.settings)), true);
    },
  );
}
