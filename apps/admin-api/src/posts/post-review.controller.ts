import { Body, Controller, Post } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import type { z } from 'zod';
import type { Blog } from '#libs/blogs';
import { ConflictError } from '#libs/database';
import { inEnglish } from '#libs/i18n';
import {
  type ReviewAction,
  ReviewRequester,
  DecisionService,
  operatorActor,
  type DecisionOptions,
  PostRepository,
} from '#libs/posts';
import { type Caller, CallerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { BlogParam, IdParam } from '../http/parameters.js';
import { orNotFound } from '../http/problems.js';
import {
  publishInput,
  bulkDecisionInput,
  type DecisionOutcomeView,
  outcomesSchema,
  reasonInput,
  scheduleInput,
} from './decision.schemas.js';
import { postSchema, type PostView, postView } from './post.schemas.js';

// Generated clients name a class after the tag, so it stays as released.
@ApiTags('Deciding')
@Controller('api/v1')
export class PostReviewController {
  constructor(
    private readonly postRepository: PostRepository,
    private readonly decisionService: DecisionService,
    private readonly reviewRequester: ReviewRequester,
  ) {}

  @Post('posts/:id/publish')
  @Operation('Approve a post’s latest revision', 200, postSchema)
  @ApiBody({ required: false })
  publishPost(
    @CallerParam() { who }: Caller,
    @IdParam() id: string,
    @Body({ schema: publishInput }) body: z.infer<typeof publishInput>,
  ): Promise<PostView> {
    return this.decide(who, id, 'publish', body);
  }

  @Post('posts/:id/schedule')
  @Operation('Approve a post’s latest revision for a set time, or change that time', 200, postSchema)
  schedulePost(
    @CallerParam() { who }: Caller,
    @IdParam() id: string,
    @Body({ schema: scheduleInput }) { publishAt, revisionId }: z.infer<typeof scheduleInput>,
  ): Promise<PostView> {
    return this.decide(who, id, 'publish', { at: new Date(publishAt), revisionId });
  }

  @Post('posts/:id/reject')
  @Operation('Reject a post, or the changes to a published one', 200, postSchema)
  @ApiBody({ required: false })
  rejectPost(
    @CallerParam() { who }: Caller,
    @IdParam() id: string,
    @Body({ schema: reasonInput }) body: z.infer<typeof reasonInput>,
  ): Promise<PostView> {
    return this.decide(who, id, 'reject', body);
  }

  @Post('posts/:id/unpublish')
  @Operation('Take a post down', 200, postSchema)
  @ApiBody({ required: false })
  unpublishPost(
    @CallerParam() { who }: Caller,
    @IdParam() id: string,
    @Body({ schema: reasonInput }) body: z.infer<typeof reasonInput>,
  ): Promise<PostView> {
    return this.decide(who, id, 'unpublish', body);
  }

  @Post('posts/:id/resend-notice')
  @Operation('Send a new review notice, which also releases a held post and reopens an expired one', 200, postSchema)
  async resendPostNotice(@CallerParam() { who }: Caller, @IdParam() id: string): Promise<PostView> {
    orNotFound(await this.postRepository.find(id), `post ${id}`);
    const result = await this.reviewRequester.resendLink(id, operatorActor(who));
    if (result.outcome === 'impossible') throw new ConflictError(`Cannot send a notice. ${inEnglish(result.reason)}`);
    return postView(result.post);
  }

  @Post('blogs/:slug/posts/decide')
  @Operation('Decide on many posts, each by itself', 200, outcomesSchema)
  async decidePosts(
    @CallerParam() { who }: Caller,
    @BlogParam() blog: Blog,
    @Body({ schema: bulkDecisionInput }) { action, ids, reason }: z.infer<typeof bulkDecisionInput>,
  ): Promise<{ items: DecisionOutcomeView[] }> {
    const items: DecisionOutcomeView[] = [];
    for (const id of ids) {
      if ((await this.postRepository.find(id))?.blogId !== blog.id) {
        items.push({ id, outcome: 'impossible', state: null, detail: 'This blog has no such post.' });
        continue;
      }
      const result = await this.decisionService.decide(id, action, operatorActor(who), { reason });
      const detail = result.outcome === 'impossible' ? inEnglish(result.reason) : null;
      items.push({ id, outcome: result.outcome, state: result.post.state, detail });
    }
    return { items };
  }

  private async decide(
    who: string,
    id: string,
    action: ReviewAction,
    particulars?: DecisionOptions,
  ): Promise<PostView> {
    orNotFound(await this.postRepository.find(id), `post ${id}`);
    const result = await this.decisionService.decide(id, action, operatorActor(who), particulars);
    if (result.outcome === 'stale') throw new ConflictError(`Cannot ${action} this post. It has a newer revision.`);
    if (result.outcome === 'impossible')
      throw new ConflictError(`Cannot ${action} this post. ${inEnglish(result.reason)}`);
    return postView(result.post);
  }
}
