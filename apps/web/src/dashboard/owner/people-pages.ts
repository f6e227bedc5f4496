import {
  MAX_PERSON_NAME_LENGTH,
  type Moderator,
  MODERATION_MODES,
  noticeAddressOf,
  type SenderWithAddresses,
} from '#libs/blogs';
import { type Message, message } from '#libs/i18n';
import { html, type Html, type HtmlValue } from '#libs/rendering';
import { mailLeaves, type Settings } from '#libs/settings';
import type { Member } from '../access.js';
import {
  badge,
  banner,
  card,
  checkboxField,
  inputField,
  itemList,
  postForm,
  radioField,
  submitButton,
  textAreaField,
  type Tone,
} from '../components.js';
import { formField, type RefusedForm } from '../forms.js';
import type { DashboardContent } from '../layout.js';
import type { Listed } from '../paging.js';
import { addressField, personLanguageField } from '../person-fields.js';
import { buttonForm, confirmedButton, ownerPage, ownerPager, ownerPath, ownerRowPage } from './owner-components.js';

/** Without a mail server an invitation goes to the local outbox, which its recipient never sees. */
export function invitedOutcome(settings: Settings, address: string): { says: Message; tone: Tone } {
  return mailLeaves(settings)
    ? { says: message('owner.invited', { address }), tone: 'good' }
    : { says: message('owner.invitedWithoutMail', { address }), tone: 'warning' };
}

export function senderName({ name, addresses }: SenderWithAddresses): string {
  return name ?? addresses[0] ?? '';
}

export function sendersPage(
  member: Member,
  senders: Listed<SenderWithAddresses>,
  unreachable: Set<string>,
  refused?: RefusedForm,
): DashboardContent {
  const { t } = member;
  const items = senders.items.map((sender) => ({
    href: ownerPath(member, 'senders', sender.id),
    title: senderName(sender),
    detail: html`<bdi>${sender.addresses.slice(sender.name ? 0 : 1).join(', ')}</bdi>`,
    aside: [
      unreachableBadge(member, sender.addresses, unreachable),
      sender.trusted && badge(t('owner.senders.trustedBadge')),
    ],
  }));
  const list = [card(null, itemList(items, t('owner.senders.empty'))), ownerPager(member, 'senders', senders)];
  const form = card(t('owner.senders.inviteTitle'), inviteForm(member, 'senders', refused));
  const main = refused ? [form, list] : [list, form];
  return ownerPage(member, 'owner.senders.title', main, t('owner.senders.lead'));
}

export function senderPage(member: Member, sender: SenderWithAddresses, refused?: RefusedForm): DashboardContent {
  const { t } = member;
  const path = ownerPath(member, 'senders', sender.id);
  const addresses = formField(member, refused, {
    name: 'addresses',
    label: t('owner.senders.addressesLabel'),
    hint: t('owner.senders.addressesHint'),
    value: sender.addresses.join('\n'),
    attributes: html`required inputmode="email" autocapitalize="none" spellcheck="false"`,
  });
  const trust = { value: 'yes', label: t('owner.senders.trustedLabel'), hint: t('owner.senders.trustedHint') };
  const form = postForm(member, path, [
    nameField(member, sender.name, refused),
    textAreaField(addresses),
    personLanguageField(member, sender.language, refused),
    !sender.fromSettings && checkboxField('trusted', trust, refused ? refused.fields.has('trusted') : sender.trusted),
    submitButton(t('owner.saveButton')),
  ]);
  const question = t('owner.senders.removeQuestion', { name: senderName(sender) });
  return ownerRowPage(member, { path: 'senders', title: 'owner.senders.title' }, senderName(sender), [
    sender.fromSettings && banner('info', t('owner.senders.fromSettingsText')),
    card(null, form),
    noticeAddressOf(sender) && buttonForm(member, `${path}/invite`, 'owner.inviteAgainButton'),
    !sender.fromSettings && confirmedButton(member, `${path}/remove`, 'owner.removeButton', question),
  ]);
}

export function moderatorsPage(
  member: Member,
  moderators: Listed<Moderator>,
  unreachable: Set<string>,
  refused?: RefusedForm,
): DashboardContent {
  const { t, blog } = member;
  const items = moderators.items.map(({ id, name, address }) => ({
    href: ownerPath(member, 'moderators', id),
    title: name ?? address,
    detail: name && html`<bdi>${address}</bdi>`,
    aside: unreachableBadge(member, [address], unreachable),
  }));
  const mode = postForm(member, ownerPath(member, 'moderation'), [
    radioField(
      { name: 'moderation', label: t('owner.moderators.modeLabel'), value: blog.moderation },
      MODERATION_MODES.map((value) => ({ value, label: t('owner.moderators.modeOption', { mode: value }) })),
    ),
    submitButton(t('owner.saveButton'), 'plain'),
  ]);
  const list = [card(null, itemList(items, t('owner.moderators.empty'))), ownerPager(member, 'moderators', moderators)];
  const form = card(t('owner.moderators.inviteTitle'), inviteForm(member, 'moderators', refused));
  const main = [refused ? [form, list] : [list, form], items.length > 0 && card(null, mode)];
  return ownerPage(member, 'owner.moderators.title', main, t('owner.moderators.lead'));
}

export function moderatorPage(member: Member, moderator: Moderator, refused?: RefusedForm): DashboardContent {
  const { t } = member;
  const path = ownerPath(member, 'moderators', moderator.id);
  const form = postForm(member, path, [
    nameField(member, moderator.name, refused),
    personLanguageField(member, moderator.language, refused),
    submitButton(t('owner.saveButton')),
  ]);
  const question = t('owner.moderators.removeQuestion', { name: moderator.name ?? moderator.address });
  return ownerRowPage(member, { path: 'moderators', title: 'owner.moderators.title' }, moderator.address, [
    card(null, form),
    buttonForm(member, `${path}/invite`, 'owner.inviteAgainButton'),
    confirmedButton(member, `${path}/remove`, 'owner.removeButton', question),
  ]);
}

function unreachableBadge({ t }: Member, addresses: string[], unreachable: Set<string>): HtmlValue {
  return (
    addresses.some((address) => unreachable.has(address.toLowerCase())) && badge(t('owner.unreachableBadge'), 'bad')
  );
}

function inviteForm(member: Member, list: string, refused?: RefusedForm): Html {
  return postForm(member, ownerPath(member, list), [
    addressField(member, refused),
    nameField(member, null, refused),
    personLanguageField(member, null, refused),
    submitButton(member.t('owner.inviteButton')),
  ]);
}

function nameField(member: Member, value: string | null, refused?: RefusedForm): Html {
  const attributes = html`maxlength="${MAX_PERSON_NAME_LENGTH}" autocomplete="off"`;
  return inputField(
    formField(member, refused, { name: 'name', label: member.t('owner.nameLabel'), value, attributes }),
  );
}
