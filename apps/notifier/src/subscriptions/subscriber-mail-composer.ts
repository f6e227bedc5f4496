import { Injectable } from '@nestjs/common';
import { type Blog, BlogRepository, blogUrl } from '#libs/blogs';
import type { NoticeTokens } from '#libs/notices';
import { composeMail } from '#libs/sending';
import { Settings } from '#libs/settings';
import {
  confirmationUrl,
  isLockedOut,
  passwordFingerprint,
  resumeUrl,
  type SubscriberNotice,
  type Subscriber,
  SubscriberRepository,
  subscriberTranslator,
} from '#libs/subscribers';
import type { Skip } from '../templates/template.js';
import type { ComposedMail } from '../composing/notice-composer.js';
import { DigestPostLoader } from './digest-post-loader.js';
import { buildSubscriberMail, type SubscriberMailContent } from './subscriber-mail.js';
import { confirmationContent, digestContent, pausedContent } from './templates.js';

type SubscriberUpdate = Partial<Pick<Subscriber, 'toldOfLock'>>;

/** Composes a digest or confirmation from the state of the blog and the subscription at the time of sending. */
@Injectable()
export class SubscriberMailComposer {
  constructor(
    private readonly blogs: BlogRepository,
    private readonly subscribers: SubscriberRepository,
    private readonly digestPostLoader: DigestPostLoader,
    private readonly settings: Settings,
  ) {}

  async compose(
    notice: SubscriberNotice,
    { link, replyKey }: NoticeTokens,
  ): Promise<(ComposedMail & SubscriberUpdate) | Skip> {
    const subscriber = await this.subscribers.find(notice.subscriberId);
    if (!subscriber || (subscriber.endedAt && subscriber.endedAt > notice.createdAt)) {
      return { skip: 'The subscription had ended by then.' };
    }
    const blog = await this.blogs.get(notice.blogId);
    const content = await this.contentOf(notice, subscriber, blog, link);
    if ('skip' in content) return content;
    const message = buildSubscriberMail(notice, content, { blog, subscriber, replyKey }, this.settings);
    const envelope = { from: message.from.address, to: [notice.recipient] };
    const { subject, toldOfLock } = content;
    return { raw: await composeMail(message), envelope, subject, link: undefined, toldOfLock };
  }

  private async contentOf(
    notice: SubscriberNotice,
    subscriber: Subscriber,
    blog: Blog,
    link: string,
  ): Promise<(SubscriberMailContent & SubscriberUpdate) | Skip> {
    const { publicUrl } = this.settings;
    const t = subscriberTranslator(subscriber, blog);
    if (notice.kind === 'confirmation') {
      if (isLockedOut(notice.details, blog)) return { skip: 'The blog had another password by then.' };
      return confirmationContent(t, blog, notice.details.frequency, confirmationUrl(publicUrl, link));
    }
    if (subscriber.state !== 'active') return { skip: 'The subscription had ended by then.' };
    const url = blogUrl(publicUrl, blog);
    if (isLockedOut(subscriber, blog)) {
      if (subscriber.toldOfLock === passwordFingerprint(blog))
        return { skip: 'The subscription is paused by a new password.' };
      const resume = resumeUrl(publicUrl, subscriber.unsubscribeToken);
      return { ...pausedContent(t, blog, resume), toldOfLock: passwordFingerprint(blog) };
    }
    const news = await this.digestPostLoader.load(blog, notice.details, t);
    return news.posts.length > 0
      ? digestContent(t, blog, url, news)
      : { skip: 'Its posts had been taken down by then.' };
  }
}
