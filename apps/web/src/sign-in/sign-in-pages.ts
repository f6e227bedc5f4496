import type { MessageCode, Translator } from '#libs/i18n';
import { html, type Html, type HtmlValue } from '#libs/rendering';
import { SIGN_IN_CLIENT_MINUTES, SIGN_IN_MINUTES, type SignIn } from '#libs/sessions';
import { banner, buttonLink, hiddenField, inputField, submitButton } from '../dashboard/components.js';
import { barePage } from '../dashboard/layout.js';
import type { RenderedDocument } from '../http/rendered-document.js';

export interface SignInView {
  t: Translator;
  /** The path of `/-/sign-in`. */
  path: string;
  sendsMail: boolean;
}

interface AddressForm {
  next?: string | null;
  /** What was typed, if it was no address. */
  mistyped?: string;
  linkHasEnded?: boolean;
  /** Set for someone who is signed in already. */
  dashboardUrl?: string | null;
}

export function addressPage(view: SignInView, form: AddressForm): RenderedDocument {
  const { next, mistyped, linkHasEnded, dashboardUrl } = form;
  const { t, path } = view;
  const field = inputField({
    name: 'address',
    label: t('signIn.addressLabel'),
    value: mistyped,
    error: mistyped === undefined ? undefined : t('signIn.notAnAddress'),
    // Not `type="email"`, which refuses a name with an accent.
    attributes: html`inputmode="email" autocomplete="email" autocapitalize="none" spellcheck="false" required`,
  });
  const main = [
    linkHasEnded && banner('warning', t('signIn.linkEnded')),
    dashboardUrl && buttonLink(dashboardUrl, t('dashboard.backButton'), 'primary'),
    noMailBanner(view),
    html`<p>${t('signIn.intro')}</p>`,
    openForm(path, [
      field,
      next && hiddenField('next', next),
      submitButton(t('signIn.sendButton'), dashboardUrl ? 'plain' : 'primary'),
    ]),
  ];
  return barePage(t, { title: t('signIn.title'), main });
}

/** The same whatever address was typed. */
export function codePage(view: SignInView, problem?: { isOverLimit: true } | { error: MessageCode }): RenderedDocument {
  const { t, path } = view;
  const field = inputField({
    name: 'code',
    label: t('signIn.codeLabel'),
    hint: t('signIn.codeHint'),
    error: problem && 'error' in problem ? t(problem.error) : undefined,
    attributes: html`inputmode="numeric" autocomplete="one-time-code" required`,
  });
  const main = [
    problem && 'isOverLimit' in problem && banner('warning', t('signIn.tooMany', { minutes: SIGN_IN_CLIENT_MINUTES })),
    noMailBanner(view),
    html`<p>${t('signIn.sent', { minutes: SIGN_IN_MINUTES })}</p>`,
    openForm(`${path}/code`, [field, submitButton(t('signIn.signInButton'))]),
    html`<p class="d-hint">${t('signIn.noMailHint')}</p>`,
    buttonLink(path, t('signIn.askAgainButton'), 'quiet'),
  ];
  return barePage(t, { title: t('signIn.sentTitle'), main });
}

export function linkPage({ t, path }: SignInView, link: string, { address }: SignIn): RenderedDocument {
  const who = address
    ? t.rich('signIn.asPerson', { address: html`<strong><bdi>${address}</bdi></strong>` })
    : t('signIn.asOperator');
  const main = [html`<p>${who}</p>`, openForm(`${path}/${link}`, submitButton(t('signIn.signInButton')))];
  return barePage(t, { title: t('signIn.title'), main });
}

/** There is no session yet to tie a token to. The guard checks where the form was sent from. */
function openForm(action: string, content: HtmlValue): Html {
  return html`<form method="post" action="${action}" class="d-form">${content}</form>`;
}

function noMailBanner({ t, sendsMail }: SignInView): HtmlValue {
  const command = html`<code dir="ltr">mailroll sign-in</code>`;
  return !sendsMail && banner('warning', t.rich('signIn.noMailServer', { command }));
}
