import { type MessageCode, readMessage, type StoredMessage } from '#libs/i18n';
import { html, type Html, type HtmlValue } from '#libs/rendering';
import { maskSecrets } from '#libs/telemetry';
import { BLOG_DASHBOARD, type Member } from '../access.js';
import { type ButtonStyle, confirmStep, listPager, postForm, submitButton } from '../components.js';
import type { DashboardContent } from '../layout.js';
import type { Listed } from '../paging.js';

/** For `@Controller`. */
export const OWNER_PAGES = `${BLOG_DASHBOARD}/settings`;

export function ownerPath({ base }: Member, ...parts: string[]): string {
  return [`${base}/settings`, ...parts].join('/');
}

export function ownerPage(member: Member, title: MessageCode, main: HtmlValue, lead?: string): DashboardContent {
  const { t } = member;
  const back = { href: ownerPath(member), label: t('dashboard.blogTab') };
  return { section: 'settings', title: t(title), back, lead, main };
}

/** A page about one row of the list at `list`. */
export function ownerRowPage(
  member: Member,
  list: { path: string; title: MessageCode },
  title: string,
  main: HtmlValue,
): DashboardContent {
  return {
    section: 'settings',
    title,
    back: { href: ownerPath(member, list.path), label: member.t(list.title) },
    main,
  };
}

/** A form that is one button. */
export function buttonForm(member: Member, action: string, label: MessageCode, style: ButtonStyle = 'plain'): Html {
  return postForm(member, action, submitButton(member.t(label), style));
}

export function confirmedButton(member: Member, action: string, label: MessageCode, question: string): Html {
  return confirmStep(member.t(label), question, buttonForm(member, action, label, 'danger'));
}

export function ownerPager(member: Member, list: string, { cursor, next }: Listed<unknown>): HtmlValue {
  const path = ownerPath(member, list);
  return listPager(member, { first: cursor ? path : null, next: next && `${path}?cursor=${next}` });
}

export function mailSummary({ t }: Member, subject: string, from: string, time: Date): Html {
  return html`<div><h2><bdi>${maskSecrets(subject) || t('owner.noSubject')}</bdi></h2>
<p><bdi>${from}</bdi></p><p class="d-hint">${t.dateTime(time)}</p></div>`;
}

/** A server's words can quote a secret. */
export function troubleText({ t }: Member, error: StoredMessage): Html {
  return html`<p>${maskSecrets(t(readMessage(error)))}</p>`;
}

export function statusHeading(title: string, status: Html): Html {
  return html`<div><h2><bdi>${title}</bdi></h2>${status}</div>`;
}
