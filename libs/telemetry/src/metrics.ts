import { Registry } from 'prom-client';

/** This process's metrics. Labels must not grow with the number of blogs or mailboxes. */
export const metrics = new Registry();
