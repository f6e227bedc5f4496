import { Injectable, Module, type OnApplicationShutdown } from '@nestjs/common';
import { firstValueFrom, timeout } from 'rxjs';
import { Settings } from '#libs/settings';
import type { Answerer, Asker, Transport } from './transport.js';

/**
 * Questions that wait for their answer, as against work, which goes by rows and queues. Everyone who listens at an
 * address hears its questions, so an address belongs to one process. Nothing is ever asked twice.
 */
@Injectable()
export class Questions implements OnApplicationShutdown {
  private client: Asker | undefined;
  private readonly servers: Answerer[] = [];

  constructor(private readonly settings: Settings) {}

  /** Where nobody listens there may be only silence, so there is always a time-out. */
  async ask<Answer>(address: string, question: object, timeoutMs: number): Promise<Answer> {
    const transport = await this.transport();
    this.client ??= transport.client();
    return firstValueFrom(this.client.send<Answer>(address, question).pipe(timeout(timeoutMs)));
  }

  /** Listens until the app shuts down. `answer` must return something, or the asker gets an error. */
  async answer<Question>(address: string, answer: (question: Question) => Promise<unknown>): Promise<void> {
    const server = (await this.transport()).server();
    this.servers.push(server);
    server.addHandler(address, answer);
    await new Promise((listening) => server.listen(listening));
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([this.client, ...this.servers].map((end) => end?.close()));
  }

  // Most services never ask or answer, and so never load a transport.
  private async transport(): Promise<Transport> {
    const { redisUrl } = this.settings;
    if (redisUrl) return (await import('./over-redis.js')).overRedis(redisUrl);
    return (await import('./in-process.js')).inProcess;
  }
}

@Module({ providers: [Questions], exports: [Questions] })
export class QuestionsModule {}
