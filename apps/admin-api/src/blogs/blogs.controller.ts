import { Body, Controller, Delete, Get, Patch, Post, Query, Res } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { type Blog, BlogRepository, blogUrl, type Manager, mintExportPass } from '#libs/blogs';
import type { Page } from '#libs/database';
import { BlogService } from '#libs/owners';
import { Settings, Vault } from '#libs/settings';
import { ManagerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { BlogParam, BlogBySlugPipe } from '../http/parameters.js';
import { mapPage, pageSchema } from '../http/schemas.js';
import { BlogLifeService, notDeleted } from './blog-life.service.js';
import { BlogUseRepository } from './blog-use.repository.js';
import {
  blogDeletionQuery,
  blogsQuery,
  type ListedBlog,
  listedBlogSchema,
  listedBlogView,
  blogChanges,
  blogSchema,
  type BlogView,
  blogView,
  newBlog,
} from './blog.schemas.js';

const exportPassSchema = z.object({ url: z.url(), pass: z.string().describe('For the header `Mailroll-Export`') });

@Controller('api/v1/blogs')
export class BlogsController {
  constructor(
    private readonly blogs: BlogRepository,
    private readonly blogBySlug: BlogBySlugPipe,
    private readonly blogService: BlogService,
    private readonly blogUse: BlogUseRepository,
    private readonly life: BlogLifeService,
    private readonly settings: Settings,
    private readonly vault: Vault,
  ) {}

  @Post()
  @Operation('Make a blog', 201, blogSchema)
  async createBlog(
    @Body({ schema: newBlog }) { slug, ...changes }: z.infer<typeof newBlog>,
    @ManagerParam() by: Manager,
  ): Promise<BlogView> {
    return this.getBlog(await this.blogService.create(slug, changes, by));
  }

  @Get()
  @Operation('List the blogs, with what each uses and needs', 200, pageSchema(listedBlogSchema))
  async listBlogs(
    @Query({ schema: blogsQuery }) { blog, use, limit, cursor, ...filters }: z.infer<typeof blogsQuery>,
  ): Promise<Page<ListedBlog>> {
    const blogId = await this.blogBySlug.idOf(blog);
    const page = await this.blogUse.list({ ...filters, blogId }, { limit, cursor }, { withUse: use === 'true' });
    return mapPage(page, (report) => listedBlogView(report, this.settings.publicUrl));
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
    @ManagerParam() by: Manager,
  ): Promise<BlogView> {
    return this.getBlog(await this.blogService.change(blog, changes, by));
  }

  @Delete(':slug')
  @Operation('Remove a blog that has no posts, with its senders, mailboxes, targets and subscribers', 204)
  @ApiResponse({ status: 202, description: 'With `everything`: it is off the web', standardSchema: blogSchema })
  async deleteBlog(
    @BlogParam() blog: Blog,
    @Query({ schema: blogDeletionQuery }) { everything, undoDays }: z.infer<typeof blogDeletionQuery>,
    @ManagerParam() by: Manager,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<BlogView | void> {
    if (everything !== 'true') return this.blogs.remove(blog);
    const deleted = await this.life.delete(blog, undoDays === undefined ? undefined : Number(undoDays), by);
    void reply.status(202);
    return this.getBlog(deleted);
  }

  @Post(':slug/export-pass')
  @Operation('Make a pass that reads the blog’s pages, as a static site, for twelve hours', 201, exportPassSchema)
  createExportPass(@BlogParam() blog: Blog): z.infer<typeof exportPassSchema> {
    return {
      url: blogUrl(this.settings.publicUrl, { ...blog, domain: null }),
      pass: mintExportPass(this.vault, notDeleted(blog).id),
    };
  }
}
