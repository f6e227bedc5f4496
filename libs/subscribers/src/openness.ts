import { type Blog, comparedForm } from '#libs/blogs';
import { parseSmtpUrl, type Settings } from '#libs/settings';

type Mailing = Pick<Settings, 'subscriptions' | 'smtpUrl' | 'mailFrom' | 'senders'>;

/** Where mail cannot leave, a subscription would be a dead end. */
export function takesSubscribers({ subscriptions, smtpUrl }: Mailing): boolean {
  return subscriptions ?? smtpUrl !== undefined;
}

/** Anyone who fills the form in sees the `From` address. If that is an author's own, it waits for the operator's yes. */
export function offersSignupForm(settings: Mailing, blog: Pick<Blog, 'mailFrom'>): boolean {
  if (settings.subscriptions !== undefined || !settings.smtpUrl) return takesSubscribers(settings);
  const route = parseSmtpUrl(settings.smtpUrl);
  const from = blog.mailFrom ?? settings.mailFrom ?? (route.kind === 'smtp' ? route.user : '');
  const address = comparedForm(/<(.*)>$/.exec(from)?.[1] ?? from);
  return !settings.senders.some((sender) => comparedForm(sender) === address);
}
