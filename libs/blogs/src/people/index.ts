import { Moderators } from './moderators.repository.js';
import { Senders } from './senders.repository.js';

export * from './addresses.js';
export * from './moderator.js';
export * from './moderators.repository.js';
export * from './sender.js';
export * from './senders.repository.js';

export const peopleProviders = [Senders, Moderators];
