import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { LOCAL_SENDER } from '#libs/blogs';
import type { Departure } from '#libs/notices';
import { Settings } from '#libs/settings';
import { Storage } from '#libs/storage';
import { openTransport, type Transport } from '../sending/index.js';
import type { Written } from '../writing/writer.js';

/** Takes a written notice to the mail server, or to the local outbox. */
@Injectable()
export class Carrier implements OnApplicationShutdown {
  private readonly transport: Transport | null;

  constructor(
    private readonly storage: Storage,
    settings: Settings,
  ) {
    this.transport = settings.smtpUrl ? openTransport(settings) : null;
  }

  reaches(recipient: string): boolean {
    return this.transport !== null && recipient !== LOCAL_SENDER;
  }

  async carry({ raw, envelope }: Written): Promise<Departure> {
    if (this.transport && envelope.to.every((recipient) => this.reaches(recipient))) {
      return { outcome: 'sent', ...(await this.transport.send(raw, envelope)) };
    }
    return { outcome: 'outbox', outboxKey: (await this.storage.put(raw)).key };
  }

  async onApplicationShutdown(): Promise<void> {
    await this.transport?.close();
  }
}
