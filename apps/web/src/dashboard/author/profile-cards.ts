import type { AddressRequest, Profile } from '#libs/authors';
import { canonicalAddress, MAX_PERSON_NAME_LENGTH, type SenderWithAddresses } from '#libs/blogs';
import { html, type Html, type HtmlValue } from '#libs/rendering';
import type { Member } from '../access.js';
import { card, confirmStep, hiddenField, inputField, itemList, postForm, submitButton } from '../components.js';
import { formField, type RefusedForm } from '../forms.js';
import { addressField, personLanguageField } from '../person-fields.js';

export interface AddressesShown {
  sender: SenderWithAddresses;
  /** Those that the author added, and so can remove. */
  confirmed: string[];
  request: AddressRequest | null;
}

export function profileCard(member: Member, { sender, language }: Profile, refused?: RefusedForm): Html {
  const { t, base, roles } = member;
  const name = formField(member, refused, {
    name: 'name',
    label: t('you.nameLabel'),
    hint: t('you.nameHint'),
    value: sender?.name,
    attributes: html`maxlength="${MAX_PERSON_NAME_LENGTH}" autocomplete="name"`,
  });
  return card(
    null,
    postForm(member, `${base}/you`, [
      sender ? inputField(name) : roles.includes('author') && html`<p class="d-hint">${t('you.sharedName')}</p>`,
      personLanguageField(member, language, refused),
      submitButton(t('you.saveButton')),
    ]),
  );
}

export function addressesCard(member: Member, shown: AddressesShown, refused?: RefusedForm): Html {
  const { t, base } = member;
  const items = shown.sender.addresses.map((address) => ({
    title: address,
    aside: removeButton(member, shown, address),
  }));
  return card(t('you.address.title'), [
    itemList(items),
    shown.request && codeForm(member, shown.request, refused),
    postForm(member, `${base}/you/addresses`, [
      html`<p class="d-hint">${t('you.address.hint')}</p>`,
      addressField(member, refused),
      submitButton(t('you.address.addButton'), 'plain'),
    ]),
  ]);
}

/** Not the one that they are signed in with, or the next page would be shut to them. */
function removeButton(member: Member, { confirmed }: AddressesShown, address: string): HtmlValue {
  const { t, base } = member;
  if (!confirmed.includes(address) || canonicalAddress(address) === canonicalAddress(member.address ?? '')) return null;
  const label = t('you.address.removeButton');
  const form = postForm(member, `${base}/you/addresses/remove`, [
    hiddenField('removed', address),
    submitButton(label, 'danger'),
  ]);
  return confirmStep(label, t('you.address.removeQuestion'), form);
}

function codeForm(member: Member, { address }: AddressRequest, refused?: RefusedForm): Html {
  const { t, base } = member;
  const code = formField(member, refused, {
    name: 'code',
    label: t('you.address.codeLabel', { address }),
    hint: t('signIn.codeHint'),
    attributes: html`required inputmode="numeric" autocomplete="one-time-code"`,
  });
  return postForm(member, `${base}/you/addresses/confirm`, [
    inputField(code),
    submitButton(t('you.address.confirmButton')),
  ]);
}
