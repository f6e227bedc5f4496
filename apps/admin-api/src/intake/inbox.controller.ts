import { Controller, Get, Header, Post } from '@nestjs/common';
import { z } from 'zod';
import type { Blog, Manager } from '#libs/blogs';
import { secretAddressOf } from '#libs/notices';
import { BlogService } from '#libs/owners';
import { Settings } from '#libs/settings';
import { ManagerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { BlogParam } from '../http/parameters.js';

const inboxSchema = z
  .object({ address: z.string().describe('Only the part before the @ names the blog') })
  .meta({ id: 'InboxAddress' });

type InboxView = z.infer<typeof inboxSchema>;

/** The one place that shows the secret address. */
@Controller('api/v1/blogs/:slug/inbox')
export class InboxController {
  constructor(
    private readonly blogService: BlogService,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Header('cache-control', 'no-store')
  @Operation('Show a blog’s secret address at the SMTP inbox', 200, inboxSchema)
  showInboxAddress(@BlogParam() blog: Blog): InboxView {
    return { address: secretAddressOf(blog, this.settings) };
  }

  @Post('rotate')
  @Operation('Give a blog a new secret address; the old one stops at once', 200, inboxSchema)
  async rotateInboxAddress(@BlogParam() blog: Blog, @ManagerParam() by: Manager): Promise<InboxView> {
    return { address: secretAddressOf(await this.blogService.rotateInboxSecret(blog, by), this.settings) };
  }
}
