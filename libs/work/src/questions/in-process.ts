import { ClientProxy, type ReadPacket, Server, type WritePacket } from '@nestjs/microservices';
import type { Transport } from './transport.js';

const listening = new Set<InProcessServer>();

class InProcessServer extends Server {
  listen(ready: () => void): void {
    listening.add(this);
    ready();
  }

  close(): void {
    listening.delete(this);
  }

  async receive({ pattern, data }: ReadPacket, reply: (packet: WritePacket) => void): Promise<void> {
    this.send(this.transformToObservable(await this.getHandlerByPattern(pattern)?.(data)), reply);
  }

  on(): void {}

  unwrap<T>(): T {
    return listening as T;
  }
}

class InProcessClient extends ClientProxy {
  async connect(): Promise<void> {}

  close(): void {}

  unwrap<T>(): T {
    return listening as T;
  }

  protected publish(packet: ReadPacket, reply: (packet: WritePacket) => void): () => void {
    const server = [...listening].find((one) => one.getHandlerByPattern(packet.pattern));
    if (server) server.receive(packet, reply).catch((err: unknown) => reply({ err }));
    else reply({ err: new Error(`Nothing in this process listens at ${packet.pattern}.`) });
    return () => {};
  }

  protected dispatchEvent(): Promise<never> {
    return Promise.reject(new Error('Only questions go this way.'));
  }
}

/** The stand-in for Redis, where every service is in one process. */
export const inProcess: Transport = { client: () => new InProcessClient(), server: () => new InProcessServer() };
