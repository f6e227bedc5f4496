import { setFlagsFromString } from 'node:v8';
import { awaitDatabase, awaitMigrations, waitOutOutage } from '#libs/database';
import { loadRuntime, type Runtime } from '#libs/runtime';
import type { ServiceName } from '#libs/services';
import type { Settings } from '#libs/settings';
import { log, OpsServer } from '#libs/telemetry';
import { loadService } from '../services.js';
import { checkPorts } from './ports.js';
import { readinessChecks } from './readiness.js';
import { endSessionsOfReplacedToken } from './replaced-token.js';
import { loadServiceSettings } from './service-settings.js';
import { waitForStopSignal, exitOnSignalUntil } from './signals.js';

export async function runService(service: ServiceName): Promise<void> {
  const settings = loadServiceSettings('run', service);
  // A mail's buffers count against the heap's limit, by default so tight that each mail costs several full collections.
  setFlagsFromString('--heap-growing-percent=200');
  await checkPorts([service], settings);
  const ops = new OpsServer();
  const opsPort = await ops.listen(settings.host, settings.opsPort);

  const runtime = await exitOnSignalUntil(migratedRuntime(settings));
  if (service === 'admin-api') await exitOnSignalUntil(waitOutOutage(() => endSessionsOfReplacedToken(runtime)));
  const stop = waitForStopSignal();
  await runtime.start(await loadService(service));
  ops.setReadinessChecks(readinessChecks([service], runtime));
  log.info({ opsPort }, `${service} is running`);

  await stop;
  log.info(`${service} is finishing its work`);
  ops.setReadinessChecks(null);
  await runtime.close();
  ops.close();
}

async function migratedRuntime(settings: Settings): Promise<Runtime> {
  const Runtime = await loadRuntime();
  const database = await awaitDatabase(settings);
  await awaitMigrations(database);
  return Runtime.on(database, settings);
}
