import { Injectable, type OnModuleInit } from '@nestjs/common';
import { hasReachableOwner } from '#libs/blogs';
import { type Message, message } from '#libs/i18n';
import { DeferredMailRepository } from '#libs/mails';
import { AttentionRepository, outageWarnings } from '#libs/owners';
import { html, type HtmlValue } from '#libs/rendering';
import { mailLeaves, Settings } from '#libs/settings';
import type { Member } from '../access.js';
import { banner } from '../components.js';
import { DashboardPages } from '../dashboard-pages.js';
import { ownerPath } from './owner-components.js';

/** Tells the owner on every page what needs a look, and everyone else only that mail has stopped. */
@Injectable()
export class AttentionBanner implements OnModuleInit {
  constructor(
    private readonly attention: AttentionRepository,
    private readonly deferred: DeferredMailRepository,
    private readonly pages: DashboardPages,
    private readonly settings: Settings,
  ) {}

  onModuleInit(): void {
    this.pages.addBanner(async ({ blog, t }) => blog.suspendedAt && banner('bad', t('attention.suspended')));
    this.pages.addBanner((member) => (member.roles.includes('owner') ? this.forOwner(member) : this.forOthers(member)));
  }

  private async forOthers({ blog, t }: Member): Promise<HtmlValue> {
    return outageWarnings(await this.attention.outagesOf(blog.id)).map((warning) => banner('warning', t(warning)));
  }

  private async forOwner(member: Member): Promise<HtmlValue> {
    const { blog, t } = member;
    const found = await this.attention.ofBlog(blog.id);
    const waitsForRoom = (await this.deferred.list(blog.id, { limit: 1 })).items.length > 0;
    const { unreachableSenders: senders, unreachableModerators: moderators } = found;
    // Without a mail server no owner could be told anyway, nor accept the blog.
    const needsOwner = !hasReachableOwner(blog) && mailLeaves(this.settings);
    const all: [applies: boolean, page: string, says: Message][] = [
      [found.mailboxLockedOut, 'mailboxes', message('attention.mailboxLockedOut')],
      [found.sendingStopped, 'mailboxes', message('attention.sendingStopped')],
      [found.mailboxFailing, 'mailboxes', message('attention.mailboxFailing')],
      [waitsForRoom, 'storage', message('attention.waitsForRoom')],
      [found.targetFailing, 'targets', message('attention.targetFailing')],
      [found.heldPosts > 0, 'held', message('attention.heldPosts', { count: found.heldPosts })],
      [found.turnedAway > 0, 'turned-away', message('attention.turnedAway', { count: found.turnedAway })],
      [senders > 0, 'senders', message('attention.unreachableSenders', { count: senders })],
      [moderators > 0, 'moderators', message('attention.unreachableModerators', { count: moderators })],
      [needsOwner, 'handover', message('attention.noOwner')],
    ];
    const links = all.flatMap(([applies, page, says]) =>
      applies ? html`<div><a href="${ownerPath(member, page)}">${t(says)}</a></div>` : [],
    );
    const tone = found.mailboxLockedOut || found.sendingStopped ? 'bad' : 'warning';
    return (
      links.length > 0 &&
      html`<nav class="d-banner d-${tone}" aria-label="${t('attention.title')}"><p>${t('attention.title')}</p>${links}</nav>`
    );
  }
}
