import type { INestApplicationContext } from '@nestjs/common';
import pLimit from 'p-limit';
import { BlogRepository } from '#libs/blogs';
import type { Runtime } from '#libs/runtime';
import type { ServiceName } from '#libs/services';
import { loadSettings, savedSettings, SETTINGS, type Settings } from '#libs/settings';
import type { InstallationHost, Prompter } from '#libs/setup';
import { log, messageOf } from '#libs/telemetry';
import type { AdminClient } from '../client/admin-client.js';
import { overriddenSettings } from '../init/overridden-settings.js';
import { loadService } from '../services.js';

/**
 * The settings that `init` saves, under the service that reads them only as it starts. The services share one
 * `Settings`, so all others see a new value the next time they look.
 */
const READ_AT_START = {
  notifier: ['smtpUrl', 'oauthProvider', 'oauthRefreshToken'],
  web: ['publicUrl', 'webHost', 'trustedProxies'],
} as const;

const RELOADED = [
  ...READ_AT_START.notifier,
  ...READ_AT_START.web,
  'mailFrom',
  'googleClientId',
  'googleClientSecret',
  'microsoftClientId',
  'microsoftClientSecret',
  'microsoftTenant',
] as const;

type Reloaded = Partial<Pick<Settings, (typeof RELOADED)[number]>>;

/** The services of `up`, which take up new settings without the process ending. */
export class RunningServices implements InstallationHost {
  private readonly apps = new Map<ServiceName, INestApplicationContext>();
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly runtime: Runtime,
    private readonly adminApi: () => AdminClient,
  ) {}

  async start(service: ServiceName): Promise<INestApplicationContext> {
    const app = await this.runtime.start(await loadService(service));
    this.apps.set(service, app);
    return app;
  }

  /** Waits for a reload that is under way, which would otherwise start a service after the others have closed. */
  settled(): Promise<void> {
    return this.inTurn(() => {});
  }

  reloadSettings(): Promise<string[]> {
    return this.inTurn(async () => {
      const { settings, database } = this.runtime;
      const loaded = loadSettings('up');
      const changed = RELOADED.filter((key) => String(loaded[key]) !== String(settings[key]));
      const valuesIn = (from: Settings): Reloaded => Object.fromEntries(changed.map((key) => [key, from[key]]));
      const before = valuesIn(settings);
      await this.apply(valuesIn(loaded)).catch(async (error: unknown) => {
        await this.apply(before);
        throw new Error(`Mailroll keeps its old settings, since the new ones do not work: ${messageOf(error)}`);
      });
      if (changed.length > 0) {
        await new BlogRepository(database).renewEditions();
        log.info(`Reloaded ${changed.map((key) => SETTINGS[key].name).join(', ')}`);
      }
      const saved = savedSettings(settings.dataDir);
      const names = RELOADED.map((key) => SETTINGS[key].name).filter((name) => saved[name]);
      return overriddenSettings(Object.fromEntries(names.map((name) => [name, saved[name]])));
    });
  }

  async connectAccount(prompter: Prompter): Promise<void> {
    await (await import('../init/init.js')).initInBrowser(prompter, this.adminApi());
  }

  private async apply(values: Reloaded): Promise<void> {
    const services = (['notifier', 'web'] as const).filter((name) => READ_AT_START[name].some((key) => key in values));
    for (const service of services) {
      const app = this.apps.get(service);
      this.apps.delete(service);
      if (app) await this.runtime.stop(app);
    }
    Object.assign(this.runtime.settings, values);
    for (const service of services) await this.start(service);
  }
}
