import type { Page } from '#libs/database';
import { MAILBOX_STATES, type MailboxState, type MailboxStatus } from '#libs/mailboxes';
import { html, type Html } from '#libs/rendering';
import { type ConsolePage, tabs } from './layout.js';
import { facts, listOf, stateOf, timeOf } from './pieces.js';

export type ShownMailbox = MailboxStatus & { blog: string };

type Counts = { state: MailboxState; count: number }[];

/** Among many mailboxes, trouble is on no first page, so each tab counts its own. */
export function mailboxesPage(mailboxes: Page<ShownMailbox>, counts: Counts, state?: MailboxState): ConsolePage {
  const links = MAILBOX_STATES.map((one): [string, Html] => {
    const count = counts.find((counted) => counted.state === one)?.count;
    return [`state=${one}`, count ? stateOf(one, count) : html`${one.replace('-', ' ')}`];
  });
  const empty = state ? 'No mailbox is in this state.' : 'There is no mailbox yet. “mailroll init” connects one.';
  return {
    title: 'Mailboxes',
    section: 'mailboxes',
    body: [
      tabs('State', state ? `state=${state}` : '', [['', 'all'], ...links]),
      listOf(mailboxes, mailboxCard, empty, state && { state }),
    ],
  };
}

export function mailboxCard(mailbox: ShownMailbox): Html {
  const { name, username, host, folder, blog, state, holder, lastSuccessAt, lastError, lastErrorAt, retryAt } = mailbox;
  const troubled = state === 'failing' || state === 'locked-out';
  return html`<article><header><h2>${name ?? username}</h2>${stateOf(state)}</header>
${facts(`${folder} at ${host}`, blog, holder && `held by ${holder}`, lastSuccessAt ? html`last read ${timeOf(lastSuccessAt)}` : 'never read')}
${state === 'unwatched' && html`<p>No fetcher holds it. Check that one is running.</p>`}
${troubled && html`<p class="bad">${lastError}</p>${facts(lastErrorAt && html`Failed ${timeOf(lastErrorAt)}`, retryAt && html`next try ${timeOf(retryAt)}`)}`}
${state !== 'watching' && facts(`Mailbox ${mailbox.id}`)}</article>`;
}
