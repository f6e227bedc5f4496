import type { Blog } from '#libs/blogs';
import type { OutgoingMail } from '#libs/sending';
import type { Settings } from '#libs/settings';
import { type SubscriberNotice, type Subscriber, subscriberTranslator, unsubscribeUrl } from '#libs/subscribers';
import { renderMailBody } from '../layout/mail-body.js';
import type { MailSections } from '../layout/section.js';
import { fromDomain, keyReference, ownMailHeaders } from '../composing/headers.js';
import { type FromAddress, chooseFromAddress } from '../composing/from-address.js';
import { unsubscribeFooter } from './digest-sections.js';

export interface SubscriberMailContent {
  subject: string;
  label: string;
  preheader: string;
  sections: MailSections;
}

interface Addressing {
  blog: Blog;
  subscriber: Subscriber;
  replyKey: string;
}

/** Unlike an author's notice it has no Reply-To, since a posting address may be secret. */
export function buildSubscriberMail(
  notice: SubscriberNotice,
  content: SubscriberMailContent,
  { blog, subscriber, replyKey }: Addressing,
  settings: Settings,
): OutgoingMail & { from: FromAddress } {
  const t = subscriberTranslator(subscriber, blog);
  const from = chooseFromAddress(blog, settings, null);
  const domain = fromDomain(from);
  const leave = notice.kind === 'digest' && unsubscribeUrl(settings.publicUrl, subscriber.unsubscribeToken);
  const sections = [...content.sections, leave && unsubscribeFooter(t('subscription.unsubscribe'), leave)];
  const { language, direction } = t;
  const body = { ...content, sections, blogTitle: blog.title, language, direction, keyLine: '' };
  return {
    from,
    to: { name: '', address: notice.recipient },
    subject: content.subject,
    ...renderMailBody(body),
    // A digest that is repeated after a crash has the same id, by which mail providers drop the copy.
    messageId: `${notice.id}@${domain}`,
    references: [keyReference(replyKey, from)],
    headers: {
      ...(leave && {
        'List-Id': `<${blog.slug}.${domain}>`,
        'List-Unsubscribe': `<${leave}>`,
        'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click',
        Precedence: 'bulk',
      }),
      ...ownMailHeaders(notice.id),
      'Content-Language': language,
    },
  };
}
