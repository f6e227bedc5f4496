import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { ClientRedis, ServerRedis } from '@nestjs/microservices';
import { Redis } from 'ioredis';
import type { Transport } from './transport.js';

const FIRST_CONNECTION_MS = 2000;

/** Nest's own server gives up if Redis is away at the start, logs each try, and hangs in `close` during an outage. */
class PatientServer extends ServerRedis {
  override start(listening?: () => void): void {
    // Subscribing connects, and waits for as long as that takes.
    const subscribed = this.bindEvents(this.subClient, this.pubClient).catch(() => {});
    void Promise.race([subscribed, sleep(FIRST_CONNECTION_MS, null, { ref: false })]).then(() => listening?.());
  }

  override registerErrorListener(client: Redis): void {
    // The queues report an outage.
    client.on('error', () => {});
  }

  override getPublisher(...args: Parameters<ServerRedis['getPublisher']>): (answer: unknown) => Promise<unknown> {
    const publish = super.getPublisher(...args);
    return (answer) => Promise.resolve(publish(answer)).catch(() => {});
  }

  override async close(): Promise<void> {
    this.isManuallyClosed = true;
    for (const client of this.unwrap<Redis[]>()) client.disconnect();
  }
}

/** The asker gets the error and the queues report the outage, so Nest need not log it as well. */
class QuietClient extends ClientRedis {
  protected override readonly logger = Object.assign(new Logger(), { error: () => {} });
}

export function overRedis(url: string): Transport {
  // Nest takes no URL, so ioredis reads it. This one never connects.
  const { host, port, username, password, family, tls } = new Redis(url, { lazyConnect: true }).options;
  const server = { host, port, username, password, family, ...(tls && { tls: {} }) };
  return {
    // Without retries, a question fails at once during an outage, and the next one connects afresh.
    client: () => new QuietClient({ ...server, connectTimeout: FIRST_CONNECTION_MS }),
    server: () =>
      new PatientServer({ ...server, retryAttempts: Infinity, retryDelay: 500, maxRetriesPerRequest: null }),
  };
}
