import type { Profile } from '#libs/authors';
import type { Translator } from '#libs/i18n';
import { html, type Html } from '#libs/rendering';
import type { Session } from '#libs/sessions';
import type { Member } from '../access.js';
import {
  badge,
  buttonLink,
  card,
  confirmStep,
  itemList,
  type ListItem,
  postForm,
  submitButton,
} from '../components.js';
import type { RefusedForm } from '../forms.js';
import type { DashboardContent } from '../layout.js';
import { postingCard } from './posting-card.js';
import { addressesCard, type AddressesShown, profileCard } from './profile-cards.js';

/** What a `User-Agent` says, and the name that people know. The first that matches counts. */
const DEVICES = {
  iPhone: 'iPhone',
  iPad: 'iPad',
  Android: 'Android',
  Windows: 'Windows',
  Macintosh: 'Mac',
  Linux: 'Linux',
};
const BROWSERS = {
  Edg: 'Edge',
  Firefox: 'Firefox',
  FxiOS: 'Firefox',
  Chrome: 'Chrome',
  CriOS: 'Chrome',
  Safari: 'Safari',
};

export interface You {
  sessions: Session[];
  hasOtherBlogs: boolean;
  /** Null for an admin token, which is nobody, and for a read-only one. */
  profile: Profile | null;
  addresses: AddressesShown | null;
  postingAddress: string | null;
}

export function youPage(member: Member, you: You, refused?: RefusedForm): DashboardContent {
  const { t, root, roles } = member;
  const { sessions, hasOtherBlogs, profile, addresses } = you;
  const everywhere = confirmStep(
    t('you.signOutEverywhereButton'),
    t('you.signOutEverywhereQuestion'),
    postForm(member, `${root}/sign-out-everywhere`, submitButton(t('you.signOutEverywhereButton'), 'danger')),
  );
  return {
    section: 'you',
    title: t('dashboard.youTab'),
    main: [
      card(null, [identity(member), hasOtherBlogs && buttonLink(`${root}/`, t('you.switchBlogButton'))]),
      profile && roles.includes('author') && postingCard(member, you.postingAddress),
      profile && profileCard(member, profile, refused),
      addresses && addressesCard(member, addresses, refused),
      card(t('you.sessionsTitle'), itemList(sessions.map((session) => sessionItem(member, session)))),
      postForm(member, `${root}/sign-out`, submitButton(t('you.signOutButton'), 'plain')),
      sessions.length > 1 && !member.session.readOnly && everywhere,
    ],
  };
}

function identity({ t, address, roles, session }: Member): Html {
  const detail = session.tokenName && t('you.byToken', { name: session.tokenName });
  const badges = roles.map((role) => badge(t('you.role', { role })));
  const aside = html`<span class="d-badges">${badges}${session.readOnly && badge(t('you.readOnlyBadge'), 'warning')}</span>`;
  return itemList([{ title: address ?? t('you.operator'), detail, aside }]);
}

function sessionItem(member: Member, { id, userAgent, lastUsedAt }: Session): ListItem {
  const { t, base, session } = member;
  const title = browserName(t, userAgent);
  if (id === session.id) return { title, aside: badge(t('you.thisDeviceBadge'), 'good') };
  const end = postForm(member, `${base}/you/sessions/${id}/end`, submitButton(t('you.signOutButton'), 'plain'));
  return { title, detail: t('you.lastUsed', { time: t.dateTime(lastUsedAt) }), aside: !session.readOnly && end };
}

function browserName(t: Translator, userAgent: string): string {
  const [device, browser] = [DEVICES, BROWSERS].map(
    (names) => Object.entries(names).find(([sign]) => userAgent.includes(sign))?.[1],
  );
  return device && browser
    ? t('you.browserOnDevice', { browser, device })
    : (device ?? browser ?? t('you.unknownDevice'));
}
