import { Controller, Get, Param, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { type Blog, BlogRepository, blogUrl } from '#libs/blogs';
import type { Translator } from '#libs/i18n';
import type { HtmlValue } from '#libs/rendering';
import { Settings } from '#libs/settings';
import {
  ConfirmationRepository,
  isLockedOut,
  SignupPolicy,
  SubscriberRepository,
  subscriberTranslator,
} from '#libs/subscribers';
import { sendErrorPage } from '../error-page.filter.js';
import { asset } from '../pages/assets.js';
import { renderPage } from '../pages/layout.js';
import { type SubscriptionMessage, subscriptionMessage, nextLink, submitButton } from './subscription-message.js';

/**
 * The links in mails to readers. Scanners open them, so only a POST changes anything. They ask for no password, and
 * show no more of a private blog than its locked page does.
 */
@Controller()
export class SubscriptionLinksController {
  constructor(
    private readonly blogs: BlogRepository,
    private readonly subscribers: SubscriberRepository,
    private readonly confirmations: ConfirmationRepository,
    private readonly policy: SignupPolicy,
    private readonly settings: Settings,
  ) {}

  @Get('subscribe/:token')
  askToConfirm(@Res() reply: FastifyReply, @Param('token') token: string): Promise<void> {
    return this.handleConfirmation(reply, token, false);
  }

  @Post('subscribe/:token')
  confirm(@Res() reply: FastifyReply, @Param('token') token: string): Promise<void> {
    return this.handleConfirmation(reply, token, true);
  }

  @Get('unsubscribe/:token')
  askToUnsubscribe(@Res() reply: FastifyReply, @Param('token') token: string): Promise<void> {
    return this.handleUnsubscribe(reply, token, false);
  }

  /** Also the one click of RFC 8058, which allows no cookie and no redirect. */
  @Post('unsubscribe/:token')
  unsubscribe(@Res() reply: FastifyReply, @Param('token') token: string): Promise<void> {
    return this.handleUnsubscribe(reply, token, true);
  }

  private async handleConfirmation(reply: FastifyReply, token: string, submitted: boolean): Promise<void> {
    const confirmation = await this.confirmations.byLink(token);
    if (!confirmation) return sendUnknownLink(reply);
    const { subscriberId, address, terms, expired } = confirmation;
    const blog = await this.blogs.get(confirmation.blogId);
    const t = subscriberTranslator(confirmation, blog);
    if (expired || isLockedOut(terms, blog)) {
      return this.send(
        reply,
        blog,
        t,
        { title: t('subscription.deadLink'), action: await this.subscribeAgain(blog, t) },
        410,
      );
    }
    const details = [address, t(`subscription.${terms.frequency}`)];
    if (!submitted)
      return this.send(reply, blog, t, {
        title: t('subscription.confirmTitle'),
        details,
        action: submitButton(t('subscription.confirm')),
      });
    await this.subscribers.activate(subscriberId, terms);
    const action = nextLink(t('subscription.visit'), blogUrl(this.settings.publicUrl, blog));
    this.send(reply, blog, t, {
      title: t('subscription.subscribed'),
      details,
      action,
      note: t('subscription.promise'),
    });
  }

  private async handleUnsubscribe(reply: FastifyReply, token: string, submitted: boolean): Promise<void> {
    const subscriber = await this.subscribers.byUnsubscribeToken(token);
    if (!subscriber) return sendUnknownLink(reply);
    if (submitted) await this.subscribers.unsubscribe(subscriber.id);
    const blog = await this.blogs.get(subscriber.blogId);
    const t = subscriberTranslator(subscriber, blog);
    const details = [subscriber.address];
    if (submitted || subscriber.state === 'unsubscribed') {
      return this.send(reply, blog, t, {
        title: t('subscription.unsubscribed'),
        details,
        action: await this.subscribeAgain(blog, t),
      });
    }
    this.send(reply, blog, t, {
      title: t('subscription.unsubscribe'),
      details,
      action: submitButton(t('subscription.unsubscribe')),
    });
  }

  private async subscribeAgain(blog: Blog, t: Translator): Promise<HtmlValue> {
    const url = `${blogUrl(this.settings.publicUrl, blog)}subscribe/`;
    return (await this.policy.offersForm(blog)) && nextLink(t('subscription.subscribe'), url);
  }

  private send(reply: FastifyReply, blog: Blog, t: Translator, message: SubscriptionMessage, status = 200): void {
    const main = subscriptionMessage(t, message);
    const home = blogUrl(this.settings.publicUrl, blog);
    renderPage(
      { ...blog, language: t.language },
      { title: message.title, home, main, css: asset('subscribing.css') },
    ).sendUncached(reply, status);
  }
}

function sendUnknownLink(reply: FastifyReply): void {
  sendErrorPage(reply, 404, 'subscription.unknownLink');
}
