import { storedEnglish } from '#libs/i18n';
import type { IntakeChannel } from '#libs/mails';
import type { Notice } from '#libs/notices';
import type { Decision } from '#libs/posts';
import type { WorkRow } from '#libs/work';
import type { MailHistory, TracedDelivery } from './mail-history.js';
import type { TraceStep } from './trace.schemas.js';

const ARRIVALS: Record<IntakeChannel, string> = {
  imap: 'Fetched by IMAP',
  pop3: 'Fetched by POP3',
  inbox: 'Came to the SMTP inbox',
  api: 'Came through the admin API',
  import: 'Imported',
};

const DECIDED: Record<Decision['action'], string> = {
  publish: 'Approved',
  submit: 'Sent to the moderators',
  reject: 'Rejected',
  discard: 'Changes dropped',
  restore: 'Changes brought back',
  withdraw: 'Withdrawn from the moderators',
  'call-off': 'Scheduled changes called off',
  unpublish: 'Unpublished',
  edit: 'Edited',
  hold: 'Held',
  reopen: 'Reopened',
  expire: 'Expired',
  delete: 'Deleted',
};

/** In the order of time. Steps that one transaction made share a time, and keep the pipeline's order. */
export function traceStepsOf({ mail, photos, notices, decisions, publications, deliveries }: MailHistory): TraceStep[] {
  const again = `The same mail came ${mail.duplicates === 1 ? 'once more' : `${mail.duplicates} more times`}, and made nothing`;
  const steps = [
    eventStep('arrival', mail.id, ARRIVALS[mail.via], mail.createdAt),
    workStep(
      'mail',
      mail,
      mail.replayedAt ? 'Read the mail again' : 'Read the mail',
      mail.replayedAt ?? mail.createdAt,
    ),
    ...photos.map((photo) => workStep(photo.kind, photo, `Render ${photo.name ?? `a ${photo.kind}`}`)),
    ...decisions.map((decision) => eventStep('decision', decision.id, describeDecision(decision), decision.createdAt)),
    ...notices.map(noticeStep),
    ...publications.map((publication) => workStep('publication', publication, 'Publish on the blog')),
    ...deliveries.map(deliveryStep),
    ...(mail.duplicatedAt ? [eventStep('duplicate', mail.id, again, mail.duplicatedAt)] : []),
  ];
  return steps.sort((one, other) => madeAt(one) - madeAt(other));
}

/** A row bears the time at which its transaction began, which is before the decision that caused it. Its id is exact. */
function madeAt({ step, id, at }: TraceStep): number {
  const inId = step === 'decision' || step === 'notice' || step === 'publication';
  return inId ? Number.parseInt(id.replace('-', '').slice(0, 12), 16) : Date.parse(at);
}

export function eventStep(step: TraceStep['step'], id: string, what: string, time: Date): TraceStep {
  const at = time.toISOString();
  return {
    step,
    id,
    what,
    at,
    state: 'done',
    attempts: null,
    dueAt: null,
    finishedAt: at,
    error: null,
    undelivered: null,
  };
}

export function describeDecision({ action, who, how, reason }: Decision): string {
  return `${DECIDED[action]} by ${who} (${how})${reason ? `: ${reason}` : ''}`;
}

function workStep(step: TraceStep['step'], row: WorkRow, what: string, at = row.createdAt): TraceStep {
  return {
    step,
    id: row.id,
    what,
    at: at.toISOString(),
    state: row.state,
    attempts: row.attempts,
    dueAt: row.state === 'waiting' ? (row.dueAt?.toISOString() ?? null) : null,
    finishedAt: row.finishedAt?.toISOString() ?? null,
    error: storedEnglish(row.lastError),
    undelivered: null,
  };
}

export function noticeStep(notice: Notice): TraceStep {
  const { kind, recipient, outcome, bounce, response, lastError } = notice;
  const how = outcome === 'outbox' ? ' (kept in the local outbox)' : outcome === 'skipped' ? ' (skipped)' : '';
  const back = bounce && `${bounce.final ? 'It came back' : 'It is delayed'}: ${bounce.diagnostic ?? bounce.status}`;
  const error = back ?? storedEnglish(lastError) ?? (outcome === 'failed' ? response : null);
  const undelivered = outcome === 'failed' || outcome === 'bounced' ? outcome : bounce && 'delayed';
  return { ...workStep('notice', notice, `Send the ${kind} notice to ${recipient}${how}`), error, undelivered };
}

/** Being held back is no failure. */
function deliveryStep(delivery: TracedDelivery): TraceStep {
  const step = workStep('delivery', delivery, describeDelivery(delivery), delivery.changedAt);
  return delivery.heldBack ? { ...step, error: null, dueAt: null } : step;
}

function describeDelivery({ wantedRevisionId, targetKind, targetPaused, heldBack, remoteUrl }: TracedDelivery): string {
  const what = `${wantedRevisionId ? 'Deliver to' : 'Remove from'} the ${targetKind} target`;
  return what + (targetPaused ? ' (paused)' : heldBack ? ' (held back)' : '') + (remoteUrl ? `: ${remoteUrl}` : '');
}
