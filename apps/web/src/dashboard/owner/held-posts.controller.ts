import { Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { RefusalError } from '#libs/blogs';
import { type Message, message, readMessage } from '#libs/i18n';
import { DecisionService, type Post as BlogPost, PostRepository, ReviewRequester } from '#libs/posts';
import { html, type Html } from '#libs/rendering';
import { type Member, Requires, SignedIn } from '../access.js';
import { buttonLink, buttonRow, card, itemList } from '../components.js';
import { DashboardPages } from '../dashboard-pages.js';
import { DashboardForms, rowOfBlog } from '../forms.js';
import { listAt } from '../paging.js';
import { buttonForm, mailSummary, OWNER_PAGES, ownerPage, ownerPager, ownerPath } from './owner-components.js';

// A title can quote the secret posting address.
@Controller(`${OWNER_PAGES}/held`)
@Requires('owner', { readOnly: false })
export class HeldPostsController {
  constructor(
    private readonly posts: PostRepository,
    private readonly reviewRequester: ReviewRequester,
    private readonly decisionService: DecisionService,
    private readonly forms: DashboardForms,
    private readonly pages: DashboardPages,
  ) {}

  @Get()
  async list(@SignedIn() member: Member, @Query('cursor') cursor: unknown, @Res() reply: FastifyReply): Promise<void> {
    const { t, blog } = member;
    const held = await listAt(cursor, (page) => this.posts.list({ blogId: blog.id, state: 'held' }, page));
    const main = [
      held.items.map((post) => heldPostCard(member, post)),
      held.items.length === 0 && itemList([], t('owner.held.empty')),
      ownerPager(member, 'held', held),
    ];
    await this.pages.send(reply, member, ownerPage(member, 'owner.held.title', main, t('owner.held.lead')));
  }

  @Post(':id/release')
  release(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    return this.ifHeld(member, id, reply, async () => {
      const result = await this.reviewRequester.resendLink(id, member.actor);
      if (result.outcome === 'impossible') throw new RefusalError(result.reason);
      return message('owner.held.released');
    });
  }

  @Post(':id/reject')
  reject(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    return this.ifHeld(member, id, reply, async () => {
      const result = await this.decisionService.decide(id, 'reject', member.actor);
      if (result.outcome === 'impossible') throw new RefusalError(result.reason);
      return message('owner.held.rejected');
    });
  }

  /** A second tap, or a page that was left open, must not act on a post that has moved on. */
  private async ifHeld(member: Member, id: string, reply: FastifyReply, act: () => Promise<Message>): Promise<void> {
    const { state } = await rowOfBlog(member, id, () => this.posts.find(id));
    await this.forms.press(reply, member, ownerPath(member, 'held'), async () =>
      state === 'held' ? act() : { says: message('owner.held.noLonger'), tone: 'info' },
    );
  }
}

function heldPostCard(member: Member, { id, title, author, createdAt, authentication }: BlogPost): Html {
  const path = ownerPath(member, 'held', id);
  return card(null, [
    mailSummary(member, title, author, createdAt),
    authentication && html`<p>${member.t(readMessage(authentication))}</p>`,
    buttonRow(
      buttonLink(`${member.base}/posts/${id}`, member.t('owner.held.readButton')),
      buttonForm(member, `${path}/release`, 'owner.held.releaseButton'),
      buttonForm(member, `${path}/reject`, 'owner.held.rejectButton'),
    ),
  ]);
}
