import { Controller, Get, Post, Query } from '@nestjs/common';
import type { z } from 'zod';
import { Conflict, type Page } from '#libs/database';
import { type Action, Deciding, operator, Posts } from '#libs/posts';
import { Operation } from '../http/operation.js';
import { IdParam, NamedBlog } from '../http/parameters.js';
import { found } from '../http/problems.js';
import { mapPage, pageSchema } from '../http/schemas.js';
import { postSchema, postsQuery, type PostView, postView } from './post.schemas.js';

@Controller('api/v1/posts')
export class PostsController {
  constructor(
    private readonly posts: Posts,
    private readonly deciding: Deciding,
    private readonly namedBlog: NamedBlog,
  ) {}

  @Get()
  @Operation('List the posts', 200, pageSchema(postSchema))
  async listPosts(
    @Query({ schema: postsQuery }) { blog, state, ...page }: z.infer<typeof postsQuery>,
  ): Promise<Page<PostView>> {
    return mapPage(await this.posts.list({ blogId: await this.namedBlog.idOf(blog), state }, page), postView);
  }

  @Get(':id')
  @Operation('Show a post', 200, postSchema)
  async getPost(@IdParam() id: string): Promise<PostView> {
    return postView(found(await this.posts.find(id), `post ${id}`));
  }

  @Post(':id/publish')
  @Operation('Approve a post’s latest revision', 200, postSchema)
  publishPost(@IdParam() id: string): Promise<PostView> {
    return this.decide(id, 'publish');
  }

  @Post(':id/reject')
  @Operation('Reject a post', 200, postSchema)
  rejectPost(@IdParam() id: string): Promise<PostView> {
    return this.decide(id, 'reject');
  }

  @Post(':id/unpublish')
  @Operation('Take a post down', 200, postSchema)
  unpublishPost(@IdParam() id: string): Promise<PostView> {
    return this.decide(id, 'unpublish');
  }

  private async decide(id: string, action: Action): Promise<PostView> {
    found(await this.posts.find(id), `post ${id}`);
    const result = await this.deciding.decide(id, action, operator());
    if (result.outcome === 'impossible') throw new Conflict(`Cannot ${action} this post. ${result.reason}`);
    return postView(result.post);
  }
}
