import { setTimeout as sleep } from 'node:timers/promises';
import { ForbiddenException, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { Manager } from '#libs/blogs';
import { Vault } from '#libs/settings';
import { maskSecrets } from '#libs/telemetry';
import { callerAsManager } from '../access/caller.js';
import { hashSecret } from '../access/secrets.js';
import { problemOf } from '../http/problems.js';
import { IdempotencyRepository, KEY_LEASE_SECONDS } from '../idempotency/idempotency.repository.js';
import type { ConsoleUser } from './console-user.js';
import { returnPath } from './return-path.js';

/** What a press of a button came to. */
export interface Outcome {
  says: string;
  tone: 'good' | 'bad' | 'wait';
}

const POLL_MS = 200;

/**
 * Runs each press once. A double tap sends the same form twice, and the browser shows only the second answer, so that
 * one waits for the first and shows its outcome.
 */
@Injectable()
export class ConsoleForms {
  constructor(
    private readonly calls: IdempotencyRepository,
    private readonly vault: Vault,
  ) {}

  /** Leads back to the form's page, which then shows the outcome. */
  async press(reply: FastifyReply, user: ConsoleUser, act: (by: Manager) => Promise<Outcome>): Promise<void> {
    if (user.readOnly) throw new ForbiddenException('This token is read-only.');
    const { url, body } = reply.request;
    const ticket = this.vault.sign('console form', JSON.stringify([url, body]));
    const lease = await this.calls.acquire(keyOf(user, ticket));
    if (lease) {
      const outcome = await act({ ...callerAsManager(user), how: 'console' }).catch(asOutcome);
      const sealedReply = this.vault.seal(JSON.stringify(outcome));
      await this.calls.storeResponse(lease, { fingerprint: '', status: 303, sealedReply });
    } else {
      const end = Date.now() + KEY_LEASE_SECONDS * 1000;
      while (Date.now() < end && !(await this.outcomeOf(user, ticket))) await sleep(POLL_MS);
    }
    const { back } = body as { back?: unknown };
    void reply.redirect(returnPath(typeof back === 'string' ? back : undefined, ticket), 303);
  }

  async outcomeOf(user: ConsoleUser, ticket: string): Promise<Outcome | null> {
    const stored = await this.calls.findResponse(keyOf(user, ticket));
    return stored && (JSON.parse(this.vault.open(stored.sealedReply)) as Outcome);
  }
}

/** A ticket is in the address bar, so it works only in its own session. */
function keyOf({ formKey }: ConsoleUser, ticket: string): string {
  return hashSecret(`console ${formKey} ${ticket}`);
}

function asOutcome(error: unknown): Outcome {
  return { says: maskSecrets(problemOf(error).detail), tone: 'bad' };
}
