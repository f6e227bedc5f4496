import 'reflect-metadata';
// The database learns its entities from what is loaded when it opens.
import '#libs/mailboxes';
import '#libs/mails';
import '#libs/posts';
import '#libs/subscribers';
import {
  type DynamicModule,
  type INestApplication,
  type INestApplicationContext,
  Logger,
  Module,
  type Type,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Database } from '#libs/database';
import { Settings, Vault } from '#libs/settings';
import { openStorage, Storage } from '#libs/storage';
import { Doctor, nestLogger } from '#libs/telemetry';
import { openQueues, Queues } from '#libs/work';
import { lazyDoctor } from '../operate/doctor/lazy-doctor.js';
import { drainerOf } from './draining.js';
import type { ServiceName } from './service-names.js';
import { loadService } from './services.js';

@Module({})
class FoundationModule {}

/** What the services of one process stand on and share. Each is a Nest app of its own, however many there are. */
export class Foundation {
  private readonly apps: INestApplicationContext[] = [];
  private readonly drainers: (() => void)[] = [];

  private constructor(
    readonly settings: Settings,
    readonly database: Database,
    readonly storage: Storage,
    readonly queues: Queues,
  ) {}

  static async on(database: Database, settings: Settings): Promise<Foundation> {
    Logger.overrideLogger(nestLogger);
    return new Foundation(settings, database, openStorage(settings), await openQueues(settings));
  }

  async start(name: ServiceName): Promise<INestApplicationContext> {
    const app = await (await loadService(name)).start(this.module(), this.settings);
    if ('getHttpServer' in app) this.drainers.push(drainerOf((app as INestApplication).getHttpServer()));
    return this.keep(app);
  }

  /** For a command that works on the database directly, through these subjects' modules. */
  async context(...subjects: Type[]): Promise<INestApplicationContext> {
    @Module({ imports: [this.module(), ...subjects] })
    class CommandModule {}
    return this.keep(await NestFactory.createApplicationContext(CommandModule, { abortOnError: false }));
  }

  async close(): Promise<void> {
    for (const drain of this.drainers) drain();
    await Promise.all(this.apps.map((app) => app.close()));
    await this.queues.close();
    await this.database.close();
  }

  private keep(app: INestApplicationContext): INestApplicationContext {
    this.apps.push(app);
    return app;
  }

  private module(): DynamicModule {
    const providers = [
      { provide: Settings, useValue: this.settings },
      { provide: Vault, useValue: new Vault(this.settings) },
      { provide: Database, useValue: this.database },
      { provide: Storage, useValue: this.storage },
      { provide: Queues, useValue: this.queues },
      { provide: Doctor, useValue: lazyDoctor },
    ];
    return { module: FoundationModule, global: true, providers, exports: providers };
  }
}
