import type { ClientProxy, Server } from '@nestjs/microservices';

export type Answerer = Pick<Server, 'addHandler' | 'listen' | 'close'>;

export type Asker = Pick<ClientProxy, 'send' | 'close'>;

export interface Transport {
  client(): Asker;
  server(): Answerer;
}
