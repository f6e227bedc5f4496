import { adminAddressOf, type FolderLock, loadRuntime, lockDataFolder } from '#libs/runtime';
import { SERVICE_NAMES } from '#libs/services';
import { rememberRetention, type Settings, withGeneratedSecrets } from '#libs/settings';
import { OpsServer } from '#libs/telemetry';
import { AdminClient } from '../client/admin-client.js';
import { loadService } from '../services.js';
import { checkPorts } from './ports.js';
import { readinessChecks } from './readiness.js';
import { endSessionsOfReplacedToken } from './replaced-token.js';
import { loadServiceSettings } from './service-settings.js';
import { waitForStopSignal, exitOnSignalUntil } from './signals.js';
import { printWelcome } from './welcome.js';

export async function up(): Promise<void> {
  const settings = loadServiceSettings('up', 'up');
  const lock = await lockDataFolder(settings.dataDir, 'up');
  try {
    await checkPorts(SERVICE_NAMES, settings);
    await rememberRetention(settings);
    await serveUntilStopped(await withGeneratedSecrets(settings), lock);
  } finally {
    lock.release();
  }
}

async function serveUntilStopped(settings: Settings, lock: FolderLock): Promise<void> {
  const ops = new OpsServer();
  await ops.listen(settings.host, settings.opsPort);
  const Runtime = await exitOnSignalUntil(loadRuntime());
  // The services load while the embedded database starts on its own thread.
  const [runtime] = await exitOnSignalUntil(Promise.all([Runtime.open(settings), ...SERVICE_NAMES.map(loadService)]));
  const stop = waitForStopSignal();
  const { RunningServices } = await import('./running-services.js');
  const services = new RunningServices(runtime, () => new AdminClient(lock.holder.admin!));
  runtime.host = services;
  try {
    await runtime.migrateAndApplySettings();
    await endSessionsOfReplacedToken(runtime);
    for (const service of SERVICE_NAMES) {
      const app = await services.start(service);
      if (service === 'admin-api') lock.holder.admin = adminAddressOf(app, settings);
    }
    ops.setReadinessChecks(readinessChecks(SERVICE_NAMES, runtime));
    if (lock.holder.admin) await printWelcome(new AdminClient(lock.holder.admin), settings);
    await runtime.database.unlessCrashed(stop);
    if (process.stdout.isTTY)
      console.log('\nFinishing the work in hand. Another Ctrl-C stops at once, and loses nothing.');
  } finally {
    ops.setReadinessChecks(null);
    await services.settled();
    await runtime.close();
    ops.close();
  }
}
