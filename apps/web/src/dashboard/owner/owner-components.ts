import { z } from 'zod';
import type { Page, PageRequest } from '#libs/database';
import { LANGUAGES, type MessageCode, readMessage, type StoredMessage } from '#libs/i18n';
import { html, type Html, type HtmlValue } from '#libs/rendering';
import { maskSecrets } from '#libs/telemetry';
import { maskInboxSecrets } from '#libs/tokens';
import type { Member } from '../access.js';
import {
  type ButtonStyle,
  type Choice,
  confirmStep,
  inputField,
  listPager,
  postForm,
  selectField,
  submitButton,
} from '../components.js';
import type { DashboardContent } from '../layout.js';
import { formField, ownerPath, type RefusedForm } from './owner-forms.js';

const PAGE_SIZE = 30;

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

export function addressField(member: Member, refused?: RefusedForm): Html {
  // Not of the type `email`, with which a browser refuses a pasted name or an accent.
  const attributes = html`required inputmode="email" autocomplete="off" autocapitalize="none" spellcheck="false"`;
  return inputField(formField(member, refused, { name: 'address', label: member.t('owner.addressLabel'), attributes }));
}

/** Each language under its own name. `current` may be one that the catalogue lacks. */
export function languageOptions(current: string | null): Choice[] {
  return [...new Set([...LANGUAGES, current ?? 'en'])].map((tag) => ({
    value: tag,
    label: new Intl.DisplayNames([tag], { type: 'language' }).of(tag) ?? tag,
  }));
}

export function personLanguageField(member: Member, language: string | null, refused?: RefusedForm): Html {
  const { t } = member;
  const field = formField(member, refused, {
    name: 'language',
    label: t('owner.languageLabel'),
    value: language ?? '',
  });
  return selectField(field, [{ value: '', label: t('owner.blogsLanguageOption') }, ...languageOptions(language)]);
}

function pageAt(cursor: unknown): PageRequest {
  return { limit: PAGE_SIZE, cursor: z.guid().safeParse(cursor).data };
}

/** A page of a list, and whether it is a later one. */
export interface Listed<Row> extends Page<Row> {
  cursor?: string;
}

export async function listAt<Row>(
  cursor: unknown,
  list: (page: PageRequest) => Promise<Page<Row>>,
): Promise<Listed<Row>> {
  const page = pageAt(cursor);
  return { ...(await list(page)), cursor: page.cursor };
}

export function ownerPager(member: Member, list: string, { cursor, next }: Listed<unknown>): HtmlValue {
  const path = ownerPath(member, list);
  return listPager(member, { first: cursor ? path : null, next: next && `${path}?cursor=${next}` });
}

export function mailSummary({ t }: Member, subject: string, from: string, time: Date): Html {
  return html`<div><h2><bdi>${maskSecrets(subject) || t('owner.noSubject')}</bdi></h2>
<p><bdi>${from}</bdi></p><p class="d-hint">${t.dateTime(time)}</p></div>`;
}

/** A server's words can quote a secret, which a read-only token must not see. */
export function troubleText({ t }: Member, error: StoredMessage): Html {
  return html`<p>${maskInboxSecrets(maskSecrets(t(readMessage(error))))}</p>`;
}

export function statusHeading(title: string, status: Html): Html {
  return html`<div><h2><bdi>${title}</bdi></h2>${status}</div>`;
}
