import { html, type Html } from '#libs/rendering';
import { isOperatorOnlyKind, type Target, targetState } from '#libs/targets';
import type { Member } from '../access.js';
import {
  badge,
  buttonLink,
  buttonRow,
  card,
  checkboxField,
  inputField,
  itemList,
  postForm,
  submitButton,
} from '../components.js';
import { formField, memberAsManager, type RefusedForm } from '../forms.js';
import type { DashboardContent } from '../layout.js';
import type { Listed } from '../paging.js';
import {
  buttonForm,
  confirmedButton,
  ownerPage,
  ownerPager,
  ownerPath,
  ownerRowPage,
  statusHeading,
  troubleText,
} from './owner-components.js';

const TONES = { active: 'good', unused: 'info', failing: 'bad', paused: 'info' } as const;

/** With the number of posts that it does not get because the blog is private. */
export type TargetWithBacklog = Target & { heldBack: number };

export function targetsPage(member: Member, targets: Listed<TargetWithBacklog>): DashboardContent {
  const { t } = member;
  const main = [
    targets.items.map((target) => targetCard(member, target)),
    targets.items.length === 0 && itemList([], t('owner.targets.empty')),
    ownerPager(member, 'targets', targets),
    buttonLink(ownerPath(member, 'targets', 'wordpress'), t('owner.targets.addTitle')),
  ];
  return ownerPage(member, 'owner.targets.title', main, t('owner.targets.lead'));
}

export function newWordPressPage(member: Member, refused?: RefusedForm): DashboardContent {
  const { t } = member;
  const verbatim = html`required autocomplete="off" autocapitalize="none" spellcheck="false"`;
  const form = postForm(member, ownerPath(member, 'targets', 'wordpress'), [
    inputField({
      ...formField(member, refused, { name: 'url', label: t('owner.targets.urlLabel') }),
      attributes: html`${verbatim} inputmode="url"`,
    }),
    inputField({
      ...formField(member, refused, { name: 'username', label: t('owner.targets.usernameLabel') }),
      attributes: verbatim,
    }),
    passwordField(member, 'new', refused),
    checkboxField(
      'backfill',
      { value: 'yes', label: t('owner.targets.backfillLabel') },
      refused?.fields.has('backfill') ?? false,
    ),
    submitButton(t('owner.saveButton')),
  ]);
  return ownerRowPage(
    member,
    { path: 'targets', title: 'owner.targets.title' },
    t('owner.targets.addTitle'),
    card(null, form),
  );
}

function targetCard(member: Member, target: TargetWithBacklog): Html {
  const { t } = member;
  const { kind, place, lastError, lastSuccessAt, heldBack } = target;
  const state = targetState(target) === 'active' && !lastSuccessAt ? 'unused' : targetState(target);
  const isOperators = isOperatorOnlyKind(kind) && memberAsManager(member).limited;
  return card(null, [
    statusHeading(place, badge(t('owner.targets.stateBadge', { state }), TONES[state])),
    lastError && troubleText(member, lastError),
    heldBack > 0 && html`<p>${t('owner.targets.heldBackText', { count: heldBack })}</p>`,
    lastSuccessAt && html`<p class="d-hint">${t('owner.lastWorkedText', { time: t.dateTime(lastSuccessAt) })}</p>`,
    isOperators ? html`<p class="d-hint">${t('owner.refusal.operatorOnly')}</p>` : targetForms(member, target),
  ]);
}

function targetForms(member: Member, target: TargetWithBacklog): Html {
  const { t } = member;
  const [path, state] = [ownerPath(member, 'targets', target.id), targetState(target)];
  const forms = [
    buttonRow(
      state === 'failing' && buttonForm(member, `${path}/resume`, 'owner.targets.retryButton', 'primary'),
      state === 'paused'
        ? buttonForm(member, `${path}/resume`, 'owner.resumeButton', 'primary')
        : buttonForm(member, `${path}/pause`, 'owner.targets.pauseButton'),
    ),
    target.heldBack > 0 &&
      confirmedButton(
        member,
        `${path}/allow-private`,
        'owner.targets.allowPrivateButton',
        t('owner.targets.allowPrivateQuestion'),
      ),
    target.allowPrivate && buttonForm(member, `${path}/keep-private`, 'owner.targets.keepPrivateButton'),
    target.kind === 'wordpress' &&
      state === 'failing' &&
      postForm(member, `${path}/password`, [
        passwordField(member, target.id),
        submitButton(t('owner.saveButton'), 'plain'),
      ]),
    confirmedButton(member, `${path}/remove`, 'owner.removeButton', t('owner.targets.removeQuestion')),
  ];
  return html`${forms}`;
}

/** A refused form does not bring the password back. */
function passwordField(member: Member, id: string, refused?: RefusedForm): Html {
  const { t } = member;
  return inputField({
    ...formField(member, refused, { name: 'sitePassword', label: t('owner.targets.passwordLabel') }),
    type: 'password',
    id: `password-${id}`,
    value: '',
    hint: t('owner.targets.passwordHint'),
    attributes: html`required autocomplete="new-password"`,
  });
}
