import { Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import {
  type Manager,
  SenderRepository,
  senderInput,
  SenderService,
  type SenderWithAddresses,
  noticeAddressOf,
} from '#libs/blogs';
import { Database } from '#libs/database';
import { message } from '#libs/i18n';
import { AttentionRepository, InvitationService } from '#libs/owners';
import { addressesIn, mailAddress, Settings } from '#libs/settings';
import { type Member, Requires, SignedIn } from '../access.js';
import { DashboardPages } from '../dashboard-pages.js';
import { DashboardForms, parseForm, personIn, type RefusedForm, rowOfBlog, typedAddress } from '../forms.js';
import type { DashboardContent } from '../layout.js';
import { listAt } from '../paging.js';
import { OWNER_PAGES, ownerPath } from './owner-components.js';
import { invitedOutcome, senderName, senderPage, sendersPage } from './people-pages.js';

const invitedSender = senderInput.extend({ address: mailAddress });

@Controller(`${OWNER_PAGES}/senders`)
@Requires('owner')
export class OwnerSendersController {
  constructor(
    private readonly senders: SenderRepository,
    private readonly senderService: SenderService,
    private readonly invitations: InvitationService,
    private readonly attention: AttentionRepository,
    private readonly forms: DashboardForms,
    private readonly pages: DashboardPages,
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  @Get()
  async list(@SignedIn() member: Member, @Query('cursor') cursor: unknown, @Res() reply: FastifyReply): Promise<void> {
    await this.pages.send(reply, member, await this.listPage(member, cursor));
  }

  @Post()
  invite(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.forms.submit(
      reply,
      member,
      async (fields, by) => {
        const { address, ...person } = parseForm(invitedSender, { address: typedAddress(fields), ...personIn(fields) });
        await this.invitations.once(member.blog.id, 'sender', address, async () => {
          const sender = await this.senderService.add(member.blog.id, { ...person, addresses: [address] }, by);
          await this.invitations.inviteSender(sender, by);
        });
        return { to: ownerPath(member, 'senders'), ...invitedOutcome(this.settings, address) };
      },
      (refused) => this.listPage(member, undefined, refused),
    );
  }

  @Get(':id')
  async show(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    await this.pages.send(reply, member, senderPage(member, await this.find(member, id)));
  }

  @Post(':id')
  async change(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    const sender = await this.find(member, id);
    await this.forms.submit(
      reply,
      member,
      async (fields, by) => {
        const input = {
          ...personIn(fields),
          addresses: addressesIn(fields.get('addresses') ?? ''),
          trusted: sender.fromSettings ? undefined : fields.has('trusted'),
        };
        const invited = await this.database.transaction(async () => {
          await this.senderService.change(sender, parseForm(senderInput, input), by);
          return this.inviteIfMended(sender, await this.find(member, id), by);
        });
        const outcome = invited ? invitedOutcome(this.settings, invited) : { says: message('owner.saved') };
        return { to: ownerPath(member, 'senders'), ...outcome };
      },
      (refused) => senderPage(member, sender, refused),
    );
  }

  @Post(':id/invite')
  async inviteAgain(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    const sender = await this.find(member, id);
    await this.forms.press(reply, member, ownerPath(member, 'senders'), async (by) => {
      await this.invitations.inviteSender(sender, by);
      return invitedOutcome(this.settings, noticeAddressOf(sender) ?? '');
    });
  }

  @Post(':id/remove')
  async remove(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    const sender = await this.find(member, id);
    await this.forms.press(reply, member, ownerPath(member, 'senders'), async (by) => {
      await this.senderService.remove(sender, by);
      return message('owner.removed', { name: senderName(sender) });
    });
  }

  /** Whoever's address was mistyped has never had their invitation. Resolves to the address that gets it now. */
  private async inviteIfMended(
    before: SenderWithAddresses,
    after: SenderWithAddresses,
    by: Manager,
  ): Promise<string | null> {
    const [former, address] = [noticeAddressOf(before), noticeAddressOf(after)];
    if (!former || !address || former === address) return null;
    if (!(await this.attention.unreachableAddressesOf(before.blogId)).has(former.toLowerCase())) return null;
    await this.invitations.inviteSender(after, by);
    return address;
  }

  private async listPage(member: Member, cursor: unknown, refused?: RefusedForm): Promise<DashboardContent> {
    const senders = await listAt(cursor, (page) => this.senders.list(member.blog.id, page));
    return sendersPage(member, senders, await this.attention.unreachableAddressesOf(member.blog.id), refused);
  }

  private find(member: Member, id: string): Promise<SenderWithAddresses> {
    return rowOfBlog(member, id, () => this.senders.find(member.blog.id, id));
  }
}
