import { mailtoUrl } from '#libs/authors';
import { html, type Html } from '#libs/rendering';
import type { Member } from '../access.js';
import { buttonLink, buttonRow, card } from '../components.js';

export function postingCard({ t, base, address: from }: Member, postingAddress: string | null): Html {
  const values = { from: from ?? '' };
  if (!postingAddress) return card(t('you.postingTitle'), html`<p>${t('invitation.noAddressText', values)}</p>`);
  return card(t('you.postingTitle'), [
    html`<p>${t('invitation.howToPostText', values)}</p><p><strong><bdi dir="ltr">${postingAddress}</bdi></strong></p>
<p class="d-hint">${t('invitation.whatBecomesText')}</p>`,
    buttonRow(
      buttonLink(mailtoUrl(postingAddress), t('invitation.writeButton'), 'primary'),
      buttonLink(`${base}/you/contact.vcf`, t('you.saveContactButton')),
    ),
  ]);
}
