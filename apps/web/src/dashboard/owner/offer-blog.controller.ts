import { Controller, Get, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { hasReachableOwner } from '#libs/blogs';
import { message } from '#libs/i18n';
import { AttentionRepository, HandoverRepository, HandoverService } from '#libs/owners';
import { html } from '#libs/rendering';
import { mailAddress, mailLeaves, Settings } from '#libs/settings';
import { type Member, Requires, SignedIn } from '../access.js';
import { banner, card, postForm, submitButton } from '../components.js';
import { DashboardPages } from '../dashboard-pages.js';
import { DashboardForms, parseForm, type RefusedForm, typedAddress } from '../forms.js';
import type { DashboardContent } from '../layout.js';
import { addressField } from '../person-fields.js';
import { buttonForm, OWNER_PAGES, ownerPage, ownerPath } from './owner-components.js';

const offer = z.object({ address: mailAddress });

/** The present owner's side of a handover. */
@Controller(`${OWNER_PAGES}/handover`)
@Requires('owner')
export class OfferBlogController {
  constructor(
    private readonly handovers: HandoverRepository,
    private readonly handoverService: HandoverService,
    private readonly attention: AttentionRepository,
    private readonly forms: DashboardForms,
    private readonly pages: DashboardPages,
    private readonly settings: Settings,
  ) {}

  @Get()
  async show(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    await this.pages.send(reply, member, await this.page(member));
  }

  @Post()
  offer(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.forms.submit(
      reply,
      member,
      async (fields, by) => {
        const { address } = parseForm(offer, { address: typedAddress(fields) });
        await this.handoverService.offer(member.blog, address, by);
        const to = ownerPath(member, 'handover');
        if (mailLeaves(this.settings)) return { to, says: message('owner.handover.offered', { address }) };
        return { to, says: message('owner.handover.offeredWithoutMail'), tone: 'warning' };
      },
      (refused) => this.page(member, refused),
    );
  }

  @Post('withdraw')
  withdraw(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.forms.press(reply, member, ownerPath(member, 'handover'), async (by) => {
      await this.handoverService.withdraw(member.blog, by);
      return message('owner.handover.withdrawn');
    });
  }

  private async page(member: Member, refused?: RefusedForm): Promise<DashboardContent> {
    const { t, blog } = member;
    const path = ownerPath(member, 'handover');
    const open = refused ? null : await this.handovers.ofBlog(blog.id);
    const cameBack = open && (await this.attention.unreachableAddressesOf(blog.id)).has(open.address.toLowerCase());
    const content = open
      ? [
          cameBack && banner('bad', t('owner.unreachableBadge')),
          html`<p>${t('owner.handover.waitingText', { address: open.address, time: t.dateTime(open.createdAt) })}</p>`,
          buttonForm(member, `${path}/withdraw`, 'owner.handover.withdrawButton'),
        ]
      : postForm(member, path, [addressField(member, refused), submitButton(t('owner.handover.offerButton'))]);
    return hasReachableOwner(blog)
      ? ownerPage(member, 'owner.handover.title', card(null, content), t('owner.handover.lead'))
      : ownerPage(member, 'owner.handover.firstTitle', card(null, content), t('owner.handover.firstLead'));
  }
}
