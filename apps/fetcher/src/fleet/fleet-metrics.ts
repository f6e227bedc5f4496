import { Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { Gauge } from 'prom-client';
import { MAILBOX_STATES, Mailboxes } from '#libs/mailboxes';
import { metrics } from '#libs/telemetry';
import { Watchers } from './watchers.js';

const STATES = 'mailroll_mailboxes';
const HELD = 'mailroll_fetcher_mailboxes';

@Injectable()
export class FleetMetrics implements OnModuleInit, OnModuleDestroy {
  constructor(
    private readonly mailboxes: Mailboxes,
    private readonly watchers: Watchers,
  ) {}

  onModuleInit(): void {
    this.onModuleDestroy();
    const states: Gauge = new Gauge({
      name: STATES,
      help: 'Mailboxes in each state. Every fetcher reports them all.',
      labelNames: ['state'],
      registers: [metrics],
      collect: async () => {
        // While Postgres is away the other metrics are still wanted.
        const counts = await this.mailboxes.countByState().catch(() => null);
        states.reset();
        if (!counts) return;
        for (const state of MAILBOX_STATES) states.set({ state }, 0);
        for (const { state, count } of counts) states.set({ state }, count);
      },
    });
    const held: Gauge = new Gauge({
      name: HELD,
      help: 'Mailboxes that this fetcher holds.',
      registers: [metrics],
      collect: () => held.set(this.watchers.count),
    });
  }

  onModuleDestroy(): void {
    for (const name of [STATES, HELD]) metrics.removeSingleMetric(name);
  }
}
