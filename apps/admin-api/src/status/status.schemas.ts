import { z } from 'zod';
import { VERDICTS } from '#libs/telemetry';
import { MAILBOX_STATES } from '#libs/mailboxes';
import { DEFERRAL_CAUSES } from '#libs/mails';
import { JOB_NAMES, MAX_COUNTED_ROWS } from '#libs/work';

const queueSchema = z
  .object({
    job: z.enum(JOB_NAMES),
    due: z.int().describe('Ready for a worker'),
    working: z.int(),
    later: z.int().describe('Postponed, or waiting to be tried again'),
    parked: z.int(),
    oldestSeconds: z.number().describe('How long the first due row has waited'),
    failing: z.int().describe('Rows whose last attempt failed'),
    failingSeconds: z.number(),
    lastError: z.string().nullable().describe('That of the row that has failed for longest'),
  })
  .meta({ id: 'Queue', description: `Counting stops at ${MAX_COUNTED_ROWS} rows.` });

const deferredSchema = z
  .object({
    blog: z.string(),
    cause: z.enum(DEFERRAL_CAUSES),
    mails: z.int(),
    since: z.iso.datetime().describe('When the oldest of them came'),
    reason: z.string(),
    remedy: z.string(),
  })
  .meta({ id: 'DeferredCount' });

export const statusSchema = z
  .object({
    fetchers: z.int().describe('How many are alive'),
    mailboxes: z.record(z.enum(MAILBOX_STATES), z.int()),
    queues: z.array(queueSchema),
    deferred: z.array(deferredSchema).describe('Mail that waits for room, by blog and cause'),
    withoutOwner: z.array(z.string()).describe('The slugs of the blogs whose warnings go only to the local outbox'),
  })
  .meta({ id: 'Status' });

const findingSchema = z
  .object({ subject: z.string(), verdict: z.enum(VERDICTS), says: z.string(), mend: z.string().nullable() })
  .meta({ id: 'Finding' });

export const checksSchema = z
  .object({
    publicUrl: z.url().describe('Not checked here, since what counts is whether it opens from outside'),
    sendsMail: z.boolean().describe('False where notices go to the local outbox'),
    findings: z.array(findingSchema),
  })
  .meta({ id: 'Checks' });

export type StatusView = z.infer<typeof statusSchema>;
export type ChecksView = z.infer<typeof checksSchema>;
