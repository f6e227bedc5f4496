import { html, type Html } from '#libs/rendering';
import { FREQUENCIES, type Frequency, isLockedOut, type Subscriber } from '#libs/subscribers';
import type { Member } from '../access.js';
import { badge, banner, card, itemList, postForm, radioField, submitButton, type Tone } from '../components.js';
import { formField, type RefusedForm } from '../forms.js';
import type { DashboardContent } from '../layout.js';
import type { Listed } from '../paging.js';
import { addressField, personLanguageField } from '../person-fields.js';
import { buttonForm, confirmedButton, ownerPage, ownerPager, ownerPath, ownerRowPage } from './owner-components.js';

type ReaderState = Subscriber['state'] | 'paused';

const TONES: Record<ReaderState, Tone> = {
  pending: 'info',
  active: 'good',
  paused: 'warning',
  unsubscribed: 'info',
  bounced: 'bad',
};

export function readersPage(
  member: Member,
  readers: Listed<Subscriber>,
  canInvite: boolean,
  refused?: RefusedForm,
): DashboardContent {
  const { t } = member;
  const items = readers.items.map((reader) => {
    const state = stateOf(member, reader);
    return {
      href: ownerPath(member, 'readers', reader.id),
      title: reader.address,
      detail: [
        badge(t('owner.readers.stateBadge', { state }), TONES[state]),
        ' ',
        t('owner.readers.frequencyOption', { frequency: reader.frequency }),
      ],
    };
  });
  const form = postForm(member, ownerPath(member, 'readers'), [
    addressField(member, refused),
    frequencyField(member, 'weekly', refused),
    personLanguageField(member, null, refused),
    submitButton(t('owner.inviteButton')),
  ]);
  const main = [
    canInvite
      ? card(t('owner.readers.inviteTitle'), form)
      : !refused && banner('info', t('owner.readers.cannotInviteText')),
    card(null, itemList(items, t('owner.readers.empty'))),
    ownerPager(member, 'readers', readers),
  ];
  return ownerPage(member, 'owner.readers.title', main, t('owner.readers.lead'));
}

export function readerPage(member: Member, reader: Subscriber): DashboardContent {
  const { t } = member;
  const [path, state] = [ownerPath(member, 'readers', reader.id), stateOf(member, reader)];
  const form = postForm(member, path, [
    frequencyField(member, reader.frequency),
    personLanguageField(member, reader.language),
    submitButton(t('owner.saveButton')),
  ]);
  const mayResume = reader.confirmedAt !== null && (state === 'paused' || state === 'bounced');
  const question = t('owner.readers.removeQuestion', { name: reader.address });
  return ownerRowPage(member, { path: 'readers', title: 'owner.readers.title' }, reader.address, [
    card(null, [
      html`<p>${t('owner.readers.stateText', { state })}</p>`,
      mayResume && buttonForm(member, `${path}/resume`, 'owner.resumeButton', 'primary'),
      state === 'pending' && buttonForm(member, `${path}/invite`, 'owner.inviteAgainButton'),
    ]),
    card(null, form),
    confirmedButton(member, `${path}/remove`, 'owner.removeButton', question),
  ]);
}

function stateOf({ blog }: Member, reader: Subscriber): ReaderState {
  return reader.state === 'active' && isLockedOut(reader, blog) ? 'paused' : reader.state;
}

function frequencyField(member: Member, value: Frequency, refused?: RefusedForm): Html {
  const { t } = member;
  return radioField(
    formField(member, refused, { name: 'frequency', label: t('owner.readers.frequencyLabel'), value }),
    FREQUENCIES.map((frequency) => ({ value: frequency, label: t('owner.readers.frequencyOption', { frequency }) })),
  );
}
