import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import { type Blog, BlogRepository, blogUrl, type Manager, mintExportPass } from '#libs/blogs';
import type { Page } from '#libs/database';
import { BlogService } from '#libs/owners';
import { Settings, Vault } from '#libs/settings';
import { ManagerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { BlogParam, BlogBySlugPipe } from '../http/parameters.js';
import { blogPageQuery, mapPage, pageSchema } from '../http/schemas.js';
import { blogChanges, blogSchema, type BlogView, blogView, newBlog } from './blog.schemas.js';

const exportPassSchema = z.object({ url: z.url(), pass: z.string().describe('For the header `Mailroll-Export`') });

@Controller('api/v1/blogs')
export class BlogsController {
  constructor(
    private readonly blogs: BlogRepository,
    private readonly blogBySlug: BlogBySlugPipe,
    private readonly blogService: BlogService,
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
  @Operation('List the blogs', 200, pageSchema(blogSchema))
  async listBlogs(
    @Query({ schema: blogPageQuery }) { blog: slug, ...page }: z.infer<typeof blogPageQuery>,
  ): Promise<Page<BlogView>> {
    if (slug !== undefined) return { items: [this.getBlog(await this.blogBySlug.transform(slug))], next: null };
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
    @ManagerParam() by: Manager,
  ): Promise<BlogView> {
    return this.getBlog(await this.blogService.change(blog, changes, by));
  }

  @Delete(':slug')
  @Operation('Remove a blog that has no posts, with its senders, mailboxes, targets and subscribers', 204)
  deleteBlog(@BlogParam() blog: Blog): Promise<void> {
    return this.blogs.remove(blog);
  }

  @Post(':slug/export-pass')
  @Operation('Make a pass that reads the blog’s pages, as a static site, for twelve hours', 201, exportPassSchema)
  createExportPass(@BlogParam() blog: Blog): z.infer<typeof exportPassSchema> {
    return {
      url: blogUrl(this.settings.publicUrl, { ...blog, domain: null }),
      pass: mintExportPass(this.vault, blog.id),
    };
  }
}
