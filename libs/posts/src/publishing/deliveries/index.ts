import { Deliveries } from './deliveries.repository.js';
import { DeliveryLine } from './delivery-line.js';
import { DeliveryWants } from './delivery-wants.js';
import { OutgoingPosts } from './outgoing-posts.js';

export * from './deliveries.repository.js';
export * from './delivery-line.js';
export * from './delivery-wants.js';
export * from './delivery.js';
export * from './outgoing-posts.js';

export const deliveryProviders = [Deliveries, DeliveryLine, DeliveryWants, OutgoingPosts];
