import { Body, Controller, Post } from '@nestjs/common';
import { z } from 'zod';
import { type Blog, LOCAL_SENDER, singleLine } from '#libs/blogs';
import { newId, storable } from '#libs/database';
import { PageWriter, PostRepository } from '#libs/posts';
import { MAX_TITLE_LENGTH } from '#libs/rendering';
import { Operation } from '../http/operation.js';
import { BlogParam } from '../http/parameters.js';
import { orNotFound } from '../http/problems.js';
import { postSchema, type PostView, postView } from './post.schemas.js';

const pageInput = z
  .strictObject({ title: singleLine(MAX_TITLE_LENGTH), text: z.string().default('').describe('Plain text') })
  .meta({ example: { title: 'About us', text: '' } });

@Controller('api/v1/blogs/:slug/pages')
export class TypedPagesController {
  constructor(
    private readonly pageWriter: PageWriter,
    private readonly posts: PostRepository,
  ) {}

  @Post()
  @Operation('Draft a page without a mail. It is published like any post', 201, postSchema)
  async draftPage(
    @BlogParam() blog: Blog,
    @Body({ schema: pageInput }) { title, text }: z.infer<typeof pageInput>,
  ): Promise<PostView> {
    const by = { blogId: blog.id, senderId: null, author: LOCAL_SENDER };
    const id = await this.pageWriter.draft(by, { formId: newId(), title: storable(title), text: storable(text) });
    return postView(orNotFound(id ? await this.posts.find(id) : null, 'page'));
  }
}
