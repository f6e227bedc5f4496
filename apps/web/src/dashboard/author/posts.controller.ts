import { Controller, Get, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { PostingAddressFinder } from '#libs/authors';
import { PostListRepository } from '#libs/posts';
import { BLOG_DASHBOARD, type Member, Requires, SignedIn } from '../access.js';
import { DashboardPages } from '../dashboard-pages.js';
import { MAX_BULK_POSTS } from './bulk-actions.js';
import { BulkDecider } from './bulk-decider.js';
import { type ListState, readListState } from './list-state.js';
import { PostViewers } from './post-viewers.js';
import { postsPage } from './posts-page.js';

const PAGE_SIZE = 36;

@Controller(BLOG_DASHBOARD)
export class PostListController {
  constructor(
    private readonly posts: PostListRepository,
    private readonly viewers: PostViewers,
    private readonly bulkDecider: BulkDecider,
    private readonly postingAddresses: PostingAddressFinder,
    private readonly pages: DashboardPages,
  ) {}

  @Get('posts')
  @Requires('author')
  list(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.show(reply, member, readListState(member, reply.request.query));
  }

  @Get('queue')
  @Requires('moderator')
  queue(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.show(reply, member, readListState(member, reply.request.query, 'queue'));
  }

  private async show(reply: FastifyReply, member: Member, state: ListState): Promise<void> {
    const { view, query, cursor, select, everyone } = state;
    const viewer = await this.viewers.of(member, !everyone);
    const page = await this.posts.list(viewer, view, query, { cursor, limit: select ? MAX_BULK_POSTS : PAGE_SIZE });
    const counts = await this.posts.counts(viewer);
    // It can be a secret, which a read-only token must not learn.
    const showsAddress = counts.all === 0 && !member.session.readOnly;
    const postingAddress = showsAddress ? await this.postingAddresses.find(member.blog) : null;
    const needsModerator = await this.bulkDecider.needsModerator(member);
    await this.pages.send(reply, member, postsPage(member, { ...page, state, counts, needsModerator, postingAddress }));
  }
}
