import { Senders } from './senders.repository.js';

export * from './addresses.js';
export * from './sender.js';
export * from './senders.repository.js';

export const peopleProviders = [Senders];
