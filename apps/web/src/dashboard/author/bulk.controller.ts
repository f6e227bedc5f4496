import { Controller, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { validate as isId } from 'uuid';
import { message } from '#libs/i18n';
import { type ListedPost, POST_STATES, PostListRepository } from '#libs/posts';
import { type FormFields, readFields } from '../../review/forms/fields.js';
import { BLOG_DASHBOARD, type Member, Requires, SignedIn } from '../access.js';
import { DashboardPages } from '../dashboard-pages.js';
import type { DashboardContent } from '../layout.js';
import { BULK_ACTIONS_OF_VIEW, type BulkAction, MAX_BULK_POSTS } from './bulk-actions.js';
import { BulkDecider, type SelectedPost } from './bulk-decider.js';
import { bulkQuestionPage, bulkResultPage, type LeftPost } from './bulk-pages.js';
import { listPath, type ListState, readListState } from './list-state.js';
import { PostViewers } from './post-viewers.js';

/** The buttons under a selection. The first POST asks, and the second, with `confirmed`, acts. */
@Controller(`${BLOG_DASHBOARD}/bulk`)
@Requires('author')
export class BulkController {
  constructor(
    private readonly posts: PostListRepository,
    private readonly viewers: PostViewers,
    private readonly decider: BulkDecider,
    private readonly pages: DashboardPages,
  ) {}

  @Post()
  async submit(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    const fields = readFields(reply.request.body);
    const state = readListState(member, reply.request.body);
    const action = BULK_ACTIONS_OF_VIEW[state.view].find((one) => one === fields.get('action'));
    const ids = [...fields.keys()].flatMap((name) => /^post\.(.*)/.exec(name)?.[1] ?? []).filter(isId);
    if (!action || ids.length === 0 || ids.length > MAX_BULK_POSTS) {
      const again = listPath(member, { ...state, select: 'none' });
      return this.pages.redirect(reply, again, message('bulk.pickSome', { max: MAX_BULK_POSTS }), 'warning');
    }
    const selected = await this.findSelected(member, ids, fields);
    if (selected.length === 0) return this.pages.redirect(reply, listPath(member, state), message('bulk.gone'), 'info');
    if (fields.has('confirmed')) return this.apply(reply, member, action, selected, state);
    await this.pages.sendForHistory(reply, member, await this.question(member, action, selected, state));
  }

  private async question(
    member: Member,
    action: BulkAction,
    selected: SelectedPost[],
    state: ListState,
  ): Promise<DashboardContent> {
    const posts: ListedPost[] = [];
    const left: LeftPost[] = [];
    const withDetails = new Set<string>();
    for (const one of selected) {
      const reason = await this.decider.obstacleTo(member, action, one);
      if (reason) left.push({ post: one.post, reason });
      else posts.push(one.post);
    }
    if (posts.length === 0) return bulkResultPage(member, 0, left, state);
    for (const post of action === 'publish' ? posts : []) {
      if (await this.decider.hasPrivateDetails(post)) withDetails.add(post.id);
    }
    const needsModerator = await this.decider.needsModerator(member);
    return bulkQuestionPage(member, { action, posts, left, withDetails, needsModerator, state });
  }

  private async findSelected(member: Member, ids: string[], fields: FormFields): Promise<SelectedPost[]> {
    const posts = await this.posts.byIds(await this.viewers.of(member), ids);
    return posts.map((post) => {
      const [revisionId = '', state] = (fields.get(`post.${post.id}`) ?? '').split(' ');
      return { post, shown: { revisionId, state: POST_STATES.find((one) => one === state) } };
    });
  }

  /** Oldest first, so that of two posts with one title the older gets the plain address. */
  private async apply(
    reply: FastifyReply,
    member: Member,
    action: BulkAction,
    selected: SelectedPost[],
    state: ListState,
  ): Promise<void> {
    const left: LeftPost[] = [];
    for (const one of selected.toReversed()) {
      const reason = await this.decider.apply(member, action, one);
      if (reason) left.unshift({ post: one.post, reason });
    }
    const count = selected.length - left.length;
    if (left.length > 0) return this.pages.sendForHistory(reply, member, bulkResultPage(member, count, left, state));
    this.pages.redirect(reply, listPath(member, state), message('bulk.done', { count }));
  }
}
