import type { Page } from '#libs/database';
import { html, type Html } from '#libs/rendering';
import { noticeStep } from '../../traces/steps.js';
import type { ConsoleUser } from '../console-user.js';
import type { UndeliveredNotice } from '../overview.repository.js';
import { buttonRow, detailsLine, pagedList, stateBadge, timeElement } from './components.js';
import { openBlogButton, openPostButton } from './dashboard-links.js';
import type { ConsolePage } from './layout.js';
import { mailTabs } from './mail-tabs.js';
import { resendButton } from './posts.js';

export function undeliveredPage(notices: Page<UndeliveredNotice>, user: ConsoleUser): ConsolePage {
  return {
    title: 'Undelivered notices',
    section: 'Mail',
    body: [
      mailTabs('notices'),
      pagedList(notices, (notice) => card(notice, user), 'No notice has come back or been refused.'),
    ],
  };
}

function card(notice: UndeliveredNotice, user: ConsoleUser): Html {
  const { kind, recipient, blog, blogId, createdAt, postId, postTitle, postState, mailId, outcome } = notice;
  const name = mailId ? html`<a href="/console/traces/${mailId}">${postTitle || 'Untitled'}</a>` : `The ${kind} notice`;
  return html`<article><header><h2 dir="auto">${name}</h2>${outcome && stateBadge(outcome)}</header>
${detailsLine(`${kind} notice to ${recipient}`, blog, timeElement(createdAt))}
<p class="bad">${noticeStep(notice).error}</p>
${buttonRow(
  postId && postState && [resendButton(postId, postState, user), openPostButton(user, postId)],
  openBlogButton(user, blogId, 'Open the senders', '/settings/senders'),
)}</article>`;
}
