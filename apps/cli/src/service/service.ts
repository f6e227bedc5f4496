import { mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FolderLock } from '#libs/runtime';
import { SERVICE_NAMES } from '#libs/services';
import { loadSettings, type Settings } from '#libs/settings';
import { decodeText } from '#libs/text';
import { CommandError, EXIT_USAGE } from '../command-error.js';
import { invocation } from '../invocation.js';
import { checkPorts } from '../serve/ports.js';
import { formatFields, terminalText } from '../terminal.js';
import { launchd } from './launchd.js';
import { planService, refuseSettingsOfThisShell } from './plan.js';
import { runProgram, type ServiceManager, type ServicePlan, STOP_SECONDS } from './service-manager.js';
import { systemd } from './systemd.js';
import { taskScheduler } from './task-scheduler.js';

const START_SECONDS = 120;
const IS_ROOT = process.getuid?.() === 0;

export interface ServiceOptions {
  name: string;
  user?: string;
  print?: boolean;
}

interface Service {
  settings: Settings;
  plan: ServicePlan;
  manager: ServiceManager;
}

/** Over an installed service, this restarts it with today's program and settings. */
export async function installService(options: ServiceOptions): Promise<void> {
  const service = describeService(options);
  const { settings, plan, manager } = service;
  await checkUser(plan);
  refuseSettingsOfThisShell(settings);
  const definition = manager.definition();
  if (options.print) return console.log(decodeText(definition).trimEnd());

  const wasInstalled = await isInstalled(service);
  if (wasInstalled) await stop(service);
  else await refuseIfInUse(settings);
  await mkdir(plan.dataDir, { recursive: true, mode: 0o700 });
  await mkdir(dirname(manager.file), { recursive: true });
  await writeFile(manager.file, definition);
  await manager.start().catch(async (error: unknown) => {
    if (!wasInstalled) await rm(manager.file);
    throw error;
  });
  await waitForStart(service);
}

export async function restartService(options: ServiceOptions): Promise<void> {
  const service = await installedService(options);
  await stop(service);
  await service.manager.start();
  await waitForStart(service);
}

export async function removeService(options: ServiceOptions): Promise<void> {
  const service = await installedService(options);
  await stop(service);
  await rm(service.manager.file);
  console.log(`Mailroll has stopped, and no longer starts by itself. Your data is still in ${service.plan.dataDir}.`);
}

export async function showService(options: ServiceOptions): Promise<void> {
  const service = await installedService(options);
  if (!(await isRunning(service))) throw await notRunningError(service, 'The service is installed, but not running.');
  printRunning(service);
}

function describeService({ name, user }: ServiceOptions): Service {
  const settings = loadSettings('up');
  const plan = planService(name, user, settings);
  if (process.platform === 'win32') return { settings, plan, manager: taskScheduler(plan, runProgram) };
  if (process.platform === 'darwin') return { settings, plan, manager: launchd(plan, runProgram) };
  return { settings, plan, manager: systemd(plan, runProgram, IS_ROOT) };
}

async function installedService(options: ServiceOptions): Promise<Service> {
  const service = describeService(options);
  if (await isInstalled(service)) return service;
  throw new CommandError(`There is no ${service.manager.file}. \`mailroll service install\` makes it.`);
}

async function isInstalled({ plan, manager: { file } }: Service): Promise<boolean> {
  const present = await readFile(file).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
  });
  if (!present || decodeText(present).includes(plan.mark)) return Boolean(present);
  throw new CommandError(
    `${file} was written by hand, or for a data folder other than ${plan.dataDir}, and is left as it is. Check MAILROLL_DATA_DIR, or give this service another --name.`,
  );
}

/** Mailroll reads strangers' files, so root names a user for it. A data folder of anyone else's would not open. */
async function checkUser({ user, dataDir }: ServicePlan): Promise<void> {
  const installsForOthers = IS_ROOT && process.platform === 'linux';
  if (IS_ROOT && !installsForOthers) throw new CommandError('Run this without sudo.', EXIT_USAGE);
  if (!installsForOthers && user) throw new CommandError('Only root on Linux can give --user.', EXIT_USAGE);
  if (!installsForOthers) return;
  if (!user)
    throw new CommandError('Say with --user whom Mailroll is to run as, or run this as that user.', EXIT_USAGE);
  const uid = Number(await runProgram('id', '-u', '--', user));
  if ((await stat(dataDir).catch(() => null))?.uid === uid) return;
  throw new CommandError(`${dataDir} is no folder of ${user}’s. Set MAILROLL_DATA_DIR to one that is.`);
}

async function refuseIfInUse(settings: Settings): Promise<void> {
  const holder = await FolderLock.holderOf(settings.dataDir);
  if (holder?.command !== 'up') return checkPorts(SERVICE_NAMES, settings);
  throw new CommandError(`Mailroll is running already (process ${holder.pid}). Stop it with Ctrl-C, and try again.`);
}

async function isRunning({ plan }: Service): Promise<boolean> {
  return Boolean((await FolderLock.holderOf(plan.dataDir))?.admin);
}

/** launchd and Windows answer before the process has ended. */
async function stop({ manager, plan }: Service): Promise<void> {
  await manager.stop();
  const isFree = async (): Promise<boolean> => (await FolderLock.holderOf(plan.dataDir))?.command !== 'up';
  if (await within(STOP_SECONDS, isFree)) return;
  throw new CommandError('The service has stopped, but another Mailroll runs on its data. Stop that, and try again.');
}

async function waitForStart(service: Service): Promise<void> {
  if (await within(START_SECONDS, () => isRunning(service))) return printRunning(service);
  throw await notRunningError(
    service,
    `Mailroll has not started within ${START_SECONDS} s. It is tried again and again.`,
  );
}

async function within(seconds: number, isDone: () => Promise<boolean>): Promise<boolean> {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(200)) {
    if (await isDone()) return true;
  }
  return false;
}

async function notRunningError({ manager }: Service, what: string): Promise<CommandError> {
  const log = await manager.readLog().catch(({ message }: Error) => message);
  const end = log.trim().split(/\r?\n/).slice(-20).join('\n');
  return new CommandError(`${what} Its log (${manager.log}) ends:\n${terminalText(end)}`);
}

function printRunning({ manager, settings }: Service): void {
  const fields = formatFields({
    'Your blog': `${settings.publicUrl}/`,
    'Sign in as its owner': `${invocation()} sign-in`,
    'Its log': manager.log,
    'Its definition': manager.file,
  });
  console.log([`Mailroll is running, and starts ${manager.starts}.`, ...fields].join('\n  '));
}
