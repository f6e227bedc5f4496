import { html, type Html } from '#libs/rendering';
import { FREQUENCIES, type Frequency } from '#libs/subscribers';
import type { RenderedDocument } from '../http/rendered-document.js';
import { asset } from '../pages/assets.js';
import { localeOf } from '../pages/locale.js';
import { blogPage } from '../sites/blog-page.js';
import type { BlogSite } from '../sites/blog-site.js';
import { subscriptionMessage } from './subscription-message.js';

interface SignupValues {
  typed: string;
  frequency: Frequency;
  problem?: 'wrongAddress' | 'tooMany';
}

export function footerLink({ blog, root }: BlogSite): Html {
  const { t } = localeOf(blog);
  return html`<a class="subscribe" href="${root}subscribe/" lang="${t.language}">${t('subscription.invitation')}</a>`;
}

export function signupPage(site: BlogSite, { typed, frequency, problem }: SignupValues): RenderedDocument {
  const { t } = localeOf(site.blog);
  const choices = FREQUENCIES.map(
    (one) =>
      html`<label><input type="radio" name="frequency" value="${one}"${one === frequency && html` checked`}> ${t(`subscription.${one}`)}</label>`,
  );
  const form = html`<form class="signup" method="post" action="${site.root}subscribe/">
<div class="field"><input type="email" name="address" value="${typed}" dir="ltr" aria-label="${t('subscription.address')}" placeholder="${t('subscription.address')}" autocomplete="email" maxlength="254" required></div>
${problem && html`<p class="problem" role="alert">${t(`subscription.${problem}`)}</p>`}
<div class="choices" role="radiogroup" aria-label="${t('subscription.invitation')}">${choices}</div>
<div class="field"><button>${t('subscription.subscribe')}</button></div>
</form>`;
  const main = subscriptionMessage(t, {
    title: t('subscription.invitation'),
    action: form,
    note: t('subscription.promise'),
  });
  return blogPage(site, { title: t('subscription.subscribe'), main, css: asset('subscribing.css') });
}

export function checkMailPage(site: BlogSite, address: string): RenderedDocument {
  const { t } = localeOf(site.blog);
  const main = subscriptionMessage(t, {
    title: t('subscription.checkMail'),
    details: [address],
    note: t('subscription.followLink'),
  });
  return blogPage(site, { title: t('subscription.checkMail'), main, css: asset('subscribing.css') });
}
