import type { Page } from '#libs/database';
import { html, type Html } from '#libs/rendering';
import { noticeStep } from '../../traces/steps.js';
import type { ConsoleUser } from '../console-user.js';
import type { UndeliveredNotice } from '../overview.repository.js';
import { actionRow, detailsLine, pagedList, stateBadge, timeElement } from './components.js';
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
  const { kind, recipient, blog, createdAt, postId, postTitle, postState, mailId, outcome } = notice;
  const name = mailId ? html`<a href="/console/traces/${mailId}">${postTitle || 'Untitled'}</a>` : `The ${kind} notice`;
  return html`<article><header><h2 dir="auto">${name}</h2>${outcome && stateBadge(outcome)}</header>
${detailsLine(`${kind} notice to ${recipient}`, blog, timeElement(createdAt))}
<p class="bad">${noticeStep(notice).error}</p>
${actionRow(
  postId && postState && [resendButton(postId, postState, user), openPostButton(user, postId)],
  recipientButton(notice, user),
)}</article>`;
}

/** It leads to where the address can be mended. */
function recipientButton({ kind, blogId, isToModerator }: UndeliveredNotice, user: ConsoleUser): Html {
  if (kind === 'handover') return openBlogButton(user, blogId, 'Open the handover', '/settings/handover');
  if (isToModerator) return openBlogButton(user, blogId, 'Open the moderators', '/settings/moderators');
  return openBlogButton(user, blogId, 'Open the senders', '/settings/senders');
}
