import type { Page } from '#libs/database';
import { storedEnglish } from '#libs/i18n';
import { MAILBOX_STATES, type MailboxState, type MailboxStatus } from '#libs/mailboxes';
import { html, type Html } from '#libs/rendering';
import { formatMailboxUrl } from '#libs/settings';
import type { ConsoleUser } from '../console-user.js';
import { consoleButton, consoleForm, type ConsolePage, tabs } from './layout.js';
import { actionRow, detailsLine, pagedList, stateBadge, timeElement } from './components.js';

export type MailboxWithBlog = MailboxStatus & { blog: string };

type Counts = { state: MailboxState; count: number }[];

/** Each tab shows a count, since a failing mailbox may not be on the first page. */
export function mailboxesPage(
  mailboxes: Page<MailboxWithBlog>,
  counts: Counts,
  user: ConsoleUser,
  state?: MailboxState,
): ConsolePage {
  const links = MAILBOX_STATES.map((one): [string, Html] => {
    const count = counts.find((counted) => counted.state === one)?.count;
    return [`?state=${one}`, count ? stateBadge(one, count) : html`${one.replace('-', ' ')}`];
  });
  const empty = state ? 'No mailbox is in this state.' : 'There is no mailbox yet. “mailroll init” connects one.';
  return {
    title: 'Mailboxes',
    section: 'Mailboxes',
    body: [
      tabs('State', state ? `?state=${state}` : '?', [['?', 'all'], ...links]),
      pagedList(mailboxes, (mailbox) => mailboxCard(mailbox, user), empty, state && { state }),
    ],
  };
}

export function mailboxCard(mailbox: MailboxWithBlog, user: ConsoleUser): Html {
  const { name, username, host, folder, blog, state, holder, lastSuccessAt, lastError, lastErrorAt, retryAt } = mailbox;
  const troubled = state === 'failing' || state === 'locked-out';
  return html`<article><header><h2>${name ?? username}</h2>${stateBadge(state)}</header>
${detailsLine(`${folder} at ${host}`, blog, holder && `held by ${holder}`, lastSuccessAt ? html`last read ${timeElement(lastSuccessAt)}` : 'never read')}
${state === 'unwatched' && html`<p>No fetcher holds it. Check that one is running.</p>`}
${troubled && html`<p class="bad">${storedEnglish(lastError)}</p>${detailsLine(lastErrorAt && html`Failed ${timeElement(lastErrorAt)}`, retryAt && html`next try ${timeElement(retryAt)}`)}`}
${state !== 'watching' && detailsLine(`Mailbox ${mailbox.id}`)}
${actionRow(state === 'paused' && consoleButton(user, `mailboxes/${mailbox.id}/resume`, 'Resume'), consoleButton(user, `mailboxes/${mailbox.id}/test`, 'Test'))}
${!user.readOnly && html`<details${state === 'locked-out' && html` open`}><summary>New password</summary>${passwordForm(mailbox, user)}</details>`}</article>`;
}

function passwordForm(mailbox: MailboxStatus, user: ConsoleUser): Html {
  const { id, username, host, fromSettings, auth } = mailbox;
  if (fromSettings) return html`<p>Its password is in MAILROLL_MAILBOX_URL. Change it there, and restart.</p>`;
  if (auth === 'oauth') return html`<p>It signs in by OAuth, with no password. “mailroll init” connects it again.</p>`;
  const field = html`<label for="password-${id}">Password of ${username} at ${host}</label>
<div class="field"><input id="password-${id}" name="mailboxPassword" type="password" autocomplete="new-password" required><button>Save</button></div>`;
  return consoleForm(user, `mailboxes/${id}/password`, field, { url: formatMailboxUrl(mailbox) });
}
