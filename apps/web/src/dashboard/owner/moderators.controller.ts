import { Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import {
  blogSettingsInput,
  type Moderator,
  moderatorInput,
  ModeratorRepository,
  ModeratorService,
  newModeratorInput,
} from '#libs/blogs';
import { message } from '#libs/i18n';
import { AttentionRepository, BlogService, InvitationService } from '#libs/owners';
import { Settings } from '#libs/settings';
import { type Member, Requires, SignedIn } from '../access.js';
import { DashboardPages } from '../dashboard-pages.js';
import { DashboardForms, parseForm, personIn, type RefusedForm, rowOfBlog, typedAddress } from '../forms.js';
import type { DashboardContent } from '../layout.js';
import { listAt } from '../paging.js';
import { OWNER_PAGES, ownerPath } from './owner-components.js';
import { invitedOutcome, moderatorPage, moderatorsPage } from './people-pages.js';

@Controller(OWNER_PAGES)
@Requires('owner')
export class OwnerModeratorsController {
  constructor(
    private readonly moderators: ModeratorRepository,
    private readonly moderatorService: ModeratorService,
    private readonly invitations: InvitationService,
    private readonly blogService: BlogService,
    private readonly attention: AttentionRepository,
    private readonly forms: DashboardForms,
    private readonly pages: DashboardPages,
    private readonly settings: Settings,
  ) {}

  @Get('moderators')
  async list(@SignedIn() member: Member, @Query('cursor') cursor: unknown, @Res() reply: FastifyReply): Promise<void> {
    await this.pages.send(reply, member, await this.listPage(member, cursor));
  }

  @Post('moderators')
  invite(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.forms.submit(
      reply,
      member,
      async (fields, by) => {
        const input = parseForm(newModeratorInput, { address: typedAddress(fields), ...personIn(fields) });
        await this.invitations.once(member.blog.id, 'moderator', input.address, async () => {
          await this.invitations.inviteModerator(await this.moderatorService.add(member.blog.id, input, by), by);
        });
        return { to: ownerPath(member, 'moderators'), ...invitedOutcome(this.settings, input.address) };
      },
      (refused) => this.listPage(member, undefined, refused),
    );
  }

  @Post('moderation')
  chooseMode(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.forms.press(reply, member, ownerPath(member, 'moderators'), async (by, fields) => {
      await this.blogService.change(
        member.blog,
        parseForm(blogSettingsInput, { moderation: fields.get('moderation') }),
        by,
      );
      return message('owner.saved');
    });
  }

  @Get('moderators/:id')
  async show(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    await this.pages.send(reply, member, moderatorPage(member, await this.find(member, id)));
  }

  @Post('moderators/:id')
  async change(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    const moderator = await this.find(member, id);
    await this.forms.submit(
      reply,
      member,
      async (fields, by) => {
        await this.moderatorService.change(moderator, parseForm(moderatorInput, personIn(fields)), by);
        return { to: ownerPath(member, 'moderators'), says: message('owner.saved') };
      },
      (refused) => moderatorPage(member, moderator, refused),
    );
  }

  @Post('moderators/:id/invite')
  async inviteAgain(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    const moderator = await this.find(member, id);
    await this.forms.press(reply, member, ownerPath(member, 'moderators'), async (by) => {
      await this.invitations.inviteModerator(moderator, by);
      return invitedOutcome(this.settings, moderator.address);
    });
  }

  @Post('moderators/:id/remove')
  async remove(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    const moderator = await this.find(member, id);
    await this.forms.press(reply, member, ownerPath(member, 'moderators'), async (by) => {
      await this.moderatorService.remove(moderator, by);
      return message('owner.removed', { name: moderator.name ?? moderator.address });
    });
  }

  private async listPage(member: Member, cursor: unknown, refused?: RefusedForm): Promise<DashboardContent> {
    const moderators = await listAt(cursor, (page) => this.moderators.list(member.blog.id, page));
    return moderatorsPage(member, moderators, await this.attention.unreachableAddressesOf(member.blog.id), refused);
  }

  private find(member: Member, id: string): Promise<Moderator> {
    return rowOfBlog(member, id, () => this.moderators.find(member.blog.id, id));
  }
}
