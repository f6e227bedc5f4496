import type { Page } from '#libs/database';
import { storedEnglish } from '#libs/i18n';
import { MAILBOX_STATES, type MailboxState, type MailboxStatus } from '#libs/mailboxes';
import { html, type Html } from '#libs/rendering';
import { type ConsolePage, tabs } from './layout.js';
import { detailsLine, pagedList, stateBadge, timeElement } from './components.js';

export type MailboxWithBlog = MailboxStatus & { blog: string };

type Counts = { state: MailboxState; count: number }[];

/** Each tab shows a count, since a failing mailbox may not be on the first page. */
export function mailboxesPage(mailboxes: Page<MailboxWithBlog>, counts: Counts, state?: MailboxState): ConsolePage {
  const links = MAILBOX_STATES.map((one): [string, Html] => {
    const count = counts.find((counted) => counted.state === one)?.count;
    return [`state=${one}`, count ? stateBadge(one, count) : html`${one.replace('-', ' ')}`];
  });
  const empty = state ? 'No mailbox is in this state.' : 'There is no mailbox yet. “mailroll init” connects one.';
  return {
    title: 'Mailboxes',
    section: 'mailboxes',
    body: [
      tabs('State', state ? `state=${state}` : '', [['', 'all'], ...links]),
      pagedList(mailboxes, mailboxCard, empty, state && { state }),
    ],
  };
}

export function mailboxCard(mailbox: MailboxWithBlog): Html {
  const { name, username, host, folder, blog, state, holder, lastSuccessAt, lastError, lastErrorAt, retryAt } = mailbox;
  const troubled = state === 'failing' || state === 'locked-out';
  return html`<article><header><h2>${name ?? username}</h2>${stateBadge(state)}</header>
${detailsLine(`${folder} at ${host}`, blog, holder && `held by ${holder}`, lastSuccessAt ? html`last read ${timeElement(lastSuccessAt)}` : 'never read')}
${state === 'unwatched' && html`<p>No fetcher holds it. Check that one is running.</p>`}
${troubled && html`<p class="bad">${storedEnglish(lastError)}</p>${detailsLine(lastErrorAt && html`Failed ${timeElement(lastErrorAt)}`, retryAt && html`next try ${timeElement(retryAt)}`)}`}
${state !== 'watching' && detailsLine(`Mailbox ${mailbox.id}`)}</article>`;
}
