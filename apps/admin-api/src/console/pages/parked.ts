import type { Page } from '#libs/database';
import { storedEnglish } from '#libs/i18n';
import { html, type Html } from '#libs/rendering';
import { counted } from '#libs/text';
import type { ParkedWork } from '../../parked/parked-work.repository.js';
import type { ConsoleUser } from '../console-user.js';
import { type ConsolePage, consoleForm } from './layout.js';
import { detailsLine, pagedList, timeElement } from './components.js';

export function parkedPage(rows: Page<ParkedWork>, user: ConsoleUser, retried: boolean): ConsolePage {
  const said = retried && html`<p class="said" role="status">It is in line again, and shows here if it is parked.</p>`;
  return {
    title: 'Parked work',
    section: 'parked',
    body: [said, pagedList(rows, (row) => card(row, user), 'Nothing is parked.')],
  };
}

export function retryButton(id: string, user: ConsoleUser): Html | false {
  return !user.readOnly && consoleForm(user, `parked/${id}/retry`, html`<button>Retry</button>`);
}

function card(
  { id, job, blog, mailId, sender, subject, attempts, finishedAt, lastError }: ParkedWork,
  user: ConsoleUser,
): Html {
  const name = mailId ? html`<a href="/console/traces/${mailId}">${subject || 'No subject'}</a>` : `A ${job}`;
  return html`<article><header><h2 dir="auto">${name}</h2><span class="state">${job}</span></header>
${detailsLine(sender, blog, counted(attempts, 'attempt'), finishedAt && html`parked ${timeElement(finishedAt)}`)}
<p class="bad">${storedEnglish(lastError)}</p>${retryButton(id, user)}</article>`;
}
