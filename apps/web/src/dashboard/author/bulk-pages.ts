import type { Message } from '#libs/i18n';
import type { ListedPost } from '#libs/posts';
import { html, type Html } from '#libs/rendering';
import { asset } from '../../pages/assets.js';
import type { Member } from '../access.js';
import { banner, buttonLink, card, hiddenField, itemList, postForm, submitButton } from '../components.js';
import type { DashboardContent } from '../layout.js';
import { type BulkAction, bulkLabel, bulkQuestion } from './bulk-actions.js';
import { listFields, listPath, type ListState } from './list-state.js';
import { postBadge } from './post-badge.js';
import { dashboardPostPath, selectionField } from './post-grid.js';

interface BulkQuestion {
  action: BulkAction;
  posts: ListedPost[];
  /** Those that the action cannot touch. */
  left: LeftPost[];
  /** The ids of those that hold a phone number or the like. They start unticked. */
  withDetails: Set<string>;
  needsModerator: boolean;
  state: ListState;
}

export interface LeftPost {
  post: ListedPost;
  reason: Message;
}

export function bulkQuestionPage(member: Member, question: BulkQuestion): DashboardContent {
  const { t, base } = member;
  const { action, posts, left, withDetails, needsModerator, state } = question;
  const rows = posts.map((post) => {
    const [name, value] = selectionField(post);
    const warning =
      withDetails.has(post.id) &&
      html`<p class="d-hint"><a href="${dashboardPostPath(member, post.id)}">${t('bulk.privateDetailsLink')}</a></p>`;
    return html`<div><label class="d-choice"><input type="checkbox" name="${name}" value="${value}"${!warning && ' checked'}>
<span><bdi>${post.title}</bdi> ${postBadge(member, post)}</span></label>${warning}</div>`;
  });
  const label = t(bulkLabel(action, needsModerator));
  const cancel = buttonLink(listPath(member, state), t('posts.cancelButton'));
  return {
    section: state.view === 'queue' ? 'queue' : 'posts',
    title: label,
    lead: t(bulkQuestion(action, needsModerator)),
    css: asset('dashboard-posts.css'),
    main: postForm(member, `${base}/bulk`, [
      [...listFields(member, state), ['confirmed', 'yes'] as const].map(([name, value]) => hiddenField(name, value)),
      html`<div class="d-card p-ticks">${rows}</div>`,
      html`<div class="d-buttons">${submitButton(label, action === 'delete' ? 'danger' : 'primary', ['action', action])}${cancel}</div>`,
      left.length > 0 && leftCard(member, left),
    ]),
  };
}

export function bulkResultPage(member: Member, count: number, left: LeftPost[], state: ListState): DashboardContent {
  const { t } = member;
  return {
    section: state.view === 'queue' ? 'queue' : 'posts',
    title: t('bulk.leftTitle', { count: left.length }),
    main: [
      count > 0 && banner('good', t('bulk.done', { count })),
      leftCard(member, left),
      buttonLink(listPath(member, state), t('review.backButton'), 'primary'),
    ],
  };
}

function leftCard(member: Member, left: LeftPost[]): Html {
  const items = left.map(({ post, reason }) => ({
    title: post.title,
    detail: member.t(reason),
    href: dashboardPostPath(member, post.id),
  }));
  return card(null, itemList(items));
}
