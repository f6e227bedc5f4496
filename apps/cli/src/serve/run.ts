import { setFlagsFromString } from 'node:v8';
import { awaitDatabase, awaitMigrations } from '#libs/database';
import type { Settings } from '#libs/settings';
import { log, OpsServer } from '#libs/telemetry';
import { Foundation } from '../runtime/foundation.js';
import type { ServiceName } from '../runtime/service-names.js';
import { checkPorts } from './ports.js';
import { readinessOf } from './readiness.js';
import { settingsForServing } from './settings-for-serving.js';
import { askedToStop, exitOnSignalUntil } from './signals.js';

export async function run(service: ServiceName): Promise<void> {
  const settings = settingsForServing('run', service);
  // A mail's buffers count against the heap's limit, by default so tight that each mail costs several full collections.
  setFlagsFromString('--heap-growing-percent=200');
  await checkPorts([service], settings);
  const ops = new OpsServer();
  const opsPort = await ops.listen(settings.host, settings.opsPort);

  const foundation = await exitOnSignalUntil(migratedFoundation(settings));
  const stop = askedToStop();
  await foundation.start(service);
  ops.readyWhen(readinessOf([service], foundation));
  log.info({ opsPort }, `${service} is running`);

  await stop;
  log.info(`${service} is finishing its work`);
  ops.readyWhen(null);
  await foundation.close();
  ops.close();
}

async function migratedFoundation(settings: Settings): Promise<Foundation> {
  const database = await awaitDatabase(settings);
  await awaitMigrations(database);
  return Foundation.on(database, settings);
}
