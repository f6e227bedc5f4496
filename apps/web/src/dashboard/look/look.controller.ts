import { Body, Controller, Get, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { message } from '#libs/i18n';
import { BlogService, IconService } from '#libs/owners';
import { PostListLoader } from '../../blog/post-list-loader.js';
import { readFields } from '../../review/forms/fields.js';
import { SiteResolver } from '../../sites/site-resolver.js';
import { type Member, Requires, SignedIn } from '../access.js';
import { DashboardPages } from '../dashboard-pages.js';
import { DashboardForms, parseForm, type RefusedForm } from '../forms.js';
import type { DashboardContent } from '../layout.js';
import { ownerPath } from '../owner/owner-components.js';
import type { IconForm } from './icon-upload.js';
import {
  choiceNamed,
  LOOK_PAGES,
  type LookChoice,
  lookChoice,
  previewRoot,
  savedChoice,
  typedChoice,
} from './look-choice.js';
import { lookPage, SKETCH_PHOTOS } from './look-page.js';

@Controller(LOOK_PAGES)
@Requires('owner')
export class LookController {
  constructor(
    private readonly blogService: BlogService,
    private readonly icons: IconService,
    private readonly siteResolver: SiteResolver,
    private readonly postLists: PostListLoader,
    private readonly forms: DashboardForms,
    private readonly pages: DashboardPages,
  ) {}

  @Get()
  async show(@SignedIn() member: Member, @Res() reply: FastifyReply, @Query('choice') name: unknown): Promise<void> {
    await this.pages.send(reply, member, await this.page(member, choiceNamed(name)));
  }

  @Post()
  save(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.forms.submit(
      reply,
      member,
      async (fields, by) => {
        await this.blogService.change(member.blog, parseForm(lookChoice, typedChoice(fields)), by);
        return { to: ownerPath(member, 'look'), says: message('look.saved') };
      },
      (refused) => this.page(member, undefined, refused),
    );
  }

  @Post('preview')
  preview(@SignedIn() member: Member, @Res() reply: FastifyReply): void {
    const choice = lookChoice.safeParse(typedChoice(readFields(reply.request.body))).data ?? savedChoice(member.blog);
    this.pages.redirect(reply, previewRoot(member, choice));
  }

  @Post('icon')
  saveIcon(@SignedIn() member: Member, @Res() reply: FastifyReply, @Body() form?: IconForm): Promise<void> {
    return this.forms.submit(
      reply,
      member,
      async (_fields, by) => {
        await this.icons.set(member.blog, Buffer.isBuffer(form?.icon) ? form.icon : Buffer.alloc(0), by);
        return { to: ownerPath(member, 'look'), says: message('look.icon.saved') };
      },
      (refused) => this.page(member, undefined, refused),
    );
  }

  @Post('icon/remove')
  removeIcon(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.forms.press(reply, member, ownerPath(member, 'look'), async (by) => {
      await this.icons.remove(member.blog, by);
      return message('look.icon.removed');
    });
  }

  private async page(member: Member, choice?: LookChoice, refused?: RefusedForm): Promise<DashboardContent> {
    const posts = await this.postLists.latest(await this.siteResolver.of(member.blog), SKETCH_PHOTOS, 1);
    return lookPage(member, choice ?? savedChoice(member.blog), posts, refused);
  }
}
