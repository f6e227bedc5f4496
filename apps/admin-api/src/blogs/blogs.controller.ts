import { Body, Controller, Get, Patch, Post, Query } from '@nestjs/common';
import type { z } from 'zod';
import { type Blog, Blogs } from '#libs/blogs';
import type { Page } from '#libs/database';
import { Settings } from '#libs/settings';
import { Operation } from '../http/operation.js';
import { BlogParam } from '../http/parameters.js';
import { mapPage, type PageQuery, pageQuery, pageSchema } from '../http/schemas.js';
import { blogChanges, blogSchema, type BlogView, blogView, newBlog } from './blog.schemas.js';
import { storedForm } from './stored-form.js';

@Controller('api/v1/blogs')
export class BlogsController {
  constructor(
    private readonly blogs: Blogs,
    private readonly settings: Settings,
  ) {}

  @Post()
  @Operation('Make a blog', 201, blogSchema)
  async createBlog(@Body({ schema: newBlog }) { slug, ...changes }: z.infer<typeof newBlog>): Promise<BlogView> {
    return this.getBlog(
      await this.blogs.create({
        ...(await storedForm(changes, null, this.settings.publicUrl)),
        slug,
        title: changes.title,
      }),
    );
  }

  @Get()
  @Operation('List the blogs', 200, pageSchema(blogSchema))
  async listBlogs(@Query({ schema: pageQuery }) page: PageQuery): Promise<Page<BlogView>> {
    return mapPage(await this.blogs.list(page), (blog) => this.getBlog(blog));
  }

  @Get(':slug')
  @Operation('Show a blog', 200, blogSchema)
  getBlog(@BlogParam() blog: Blog): BlogView {
    return blogView(blog, this.settings.publicUrl);
  }

  @Patch(':slug')
  @Operation('Change a blog', 200, blogSchema)
  async updateBlog(
    @BlogParam() blog: Blog,
    @Body({ schema: blogChanges }) changes: z.infer<typeof blogChanges>,
  ): Promise<BlogView> {
    return this.getBlog(await this.blogs.update(blog.id, await storedForm(changes, blog, this.settings.publicUrl)));
  }
}
