import type { Page } from '#libs/database';
import { storedEnglish } from '#libs/i18n';
import { html, type Html } from '#libs/rendering';
import { counted } from '#libs/text';
import type { ParkedWork } from '../../parked/parked-work.repository.js';
import type { ConsoleUser } from '../console-user.js';
import { consoleButton, type ConsolePage } from './layout.js';
import { actionRow, detailsLine, pagedList, stateBadge, timeElement } from './components.js';
import { openBlogButton } from './dashboard-links.js';

export function stuckWorkPage(
  rows: Page<ParkedWork>,
  { parked, failing }: { parked: number; failing: number },
  user: ConsoleUser,
): ConsolePage {
  const total = parked + failing;
  const lead = html`<section><p>${parked} parked, which ${parked === 1 ? 'waits' : 'wait'} for you. ${failing} failing, which will be tried again.</p>
${actionRow(total > 1 && consoleButton(user, 'parked/retry', `Retry all ${total}`))}</section>`;
  return {
    title: 'Stuck work',
    section: 'Stuck work',
    body: [total > 0 && lead, pagedList(rows, (row) => card(row, user), 'Nothing is parked or failing.')],
  };
}

export function retryButton(id: string, user: ConsoleUser): Html | false {
  return consoleButton(user, `parked/${id}/retry`, 'Retry');
}

function card(row: ParkedWork, user: ConsoleUser): Html {
  const { id, job, state, blog, blogId, mailId, sender, subject, attempts, dueAt, failingSince, finishedAt } = row;
  const name = mailId ? html`<a href="/console/traces/${mailId}">${subject || 'No subject'}</a>` : `A ${job}`;
  const isParked = state === 'parked';
  const times = isParked
    ? [finishedAt && html`parked ${timeElement(finishedAt)}`]
    : [failingSince && html`since ${timeElement(failingSince)}`, dueAt && html`next try ${timeElement(dueAt)}`];
  return html`<article><header><h2 dir="auto">${name}</h2>${stateBadge(isParked ? 'parked' : 'failing')}</header>
${detailsLine(job, sender, blog, counted(attempts, 'attempt'), ...times)}
<p class="bad">${storedEnglish(row.lastError)}</p>
${actionRow(retryButton(id, user), job === 'delivery' && blogId && openBlogButton(user, blogId, 'Open its targets', '/settings/targets'))}</article>`;
}
