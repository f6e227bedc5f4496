import { Controller, Get, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import {
  AddressRequestRepository,
  AddressService,
  contactCard,
  PostingAddressFinder,
  type Profile,
  profileInput,
  ProfileService,
} from '#libs/authors';
import {
  blogUrl,
  type Manager,
  RefusalError,
  requireOperator,
  SenderRepository,
  type SenderWithAddresses,
} from '#libs/blogs';
import { type Message, message } from '#libs/i18n';
import { digitsOfCode, MembershipRepository, SessionRepository } from '#libs/sessions';
import { mailAddress, mailLeaves, Settings } from '#libs/settings';
import type { FormFields } from '../../review/forms/fields.js';
import { BLOG_DASHBOARD, type Member, Requires, SignedIn } from '../access.js';
import { DashboardPages } from '../dashboard-pages.js';
import { DashboardForms, parseForm, personIn, type RefusedForm, typedAddress } from '../forms.js';
import type { DashboardContent } from '../layout.js';
import { notInDashboard } from '../refusal.js';
import type { AddressesShown } from './profile-cards.js';
import { youPage } from './you-page.js';

type Change = (profile: Profile, fields: FormFields, by: Manager) => Promise<Message>;

@Controller(`${BLOG_DASHBOARD}/you`)
@Requires('author')
export class YouController {
  constructor(
    private readonly sessions: SessionRepository,
    private readonly memberships: MembershipRepository,
    private readonly profiles: ProfileService,
    private readonly senders: SenderRepository,
    private readonly addressService: AddressService,
    private readonly addressRequests: AddressRequestRepository,
    private readonly postingAddresses: PostingAddressFinder,
    private readonly forms: DashboardForms,
    private readonly pages: DashboardPages,
    private readonly settings: Settings,
  ) {}

  @Get()
  async show(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    await this.pages.send(reply, member, await this.page(member));
  }

  @Post()
  save(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.submit(reply, member, async (profile, fields, by) => {
      const { name, language } = personIn(fields);
      const input = parseForm(profileInput, { language, name: fields.has('name') ? name : undefined });
      await this.profiles.save(profile, input, by);
      return message('you.saved');
    });
  }

  @Post('addresses')
  requestAddress(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.submit(reply, member, async (profile, fields, by) => {
      const { address } = parseForm(z.object({ address: mailAddress }), { address: typedAddress(fields) });
      // A token cannot give such a sender an address through the API, and the address would outlive it.
      if (member.session.tokenId && profile.sender?.fromSettings) requireOperator(by);
      await this.addressService.request(senderOf(profile), address, profile.address, by);
      return message(mailLeaves(this.settings) ? 'you.address.codeSent' : 'you.address.codeInOutbox', { address });
    });
  }

  @Post('addresses/confirm')
  confirmAddress(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.submit(reply, member, async (profile, fields, by) => {
      const sender = senderOf(profile);
      const digits = digitsOfCode(fields.get('code') ?? '');
      if (!digits) throw new RefusalError(message('signIn.notACode'), 'invalid', 'code');
      return message('you.address.added', { address: await this.addressService.confirm(sender, digits, by) });
    });
  }

  @Post('addresses/remove')
  removeAddress(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.submit(reply, member, async (profile, fields, by) => {
      await this.addressService.remove(senderOf(profile), fields.get('removed') ?? '', by);
      return message('you.saved');
    });
  }

  // The address can be a secret.
  @Get('contact.vcf')
  @Requires('author', { readOnly: false })
  async contact(@SignedIn() { blog, roles }: Member, @Res() reply: FastifyReply): Promise<void> {
    const address = roles.some((role) => role !== 'moderator') && (await this.postingAddresses.find(blog));
    if (!address) throw notInDashboard();
    await reply
      .type('text/vcard; charset=utf-8')
      .header('content-disposition', `attachment; filename="${blog.slug}.vcf"`)
      .send(contactCard({ name: blog.title, address, url: blogUrl(this.settings.publicUrl, blog) }));
  }

  private async submit(reply: FastifyReply, member: Member, change: Change): Promise<void> {
    const profile = await this.profileOf(member);
    if (!profile) throw notInDashboard();
    await this.forms.submit(
      reply,
      member,
      async (fields, by) => ({ to: `${member.base}/you`, says: await change(profile, fields, by) }),
      (refused) => this.page(member, refused),
    );
  }

  private async profileOf({ blog, address, senderId, session }: Member): Promise<Profile | null> {
    return address && !session.readOnly ? this.profiles.find(blog.id, address, senderId) : null;
  }

  private async page(member: Member, refused?: RefusedForm): Promise<DashboardContent> {
    const profile = await this.profileOf(member);
    const you = {
      profile,
      addresses: profile?.sender ? await this.addressesOf(profile.sender) : null,
      postingAddress: await this.postingAddresses.find(member.blog),
      sessions: await this.sessions.siblingsOf(member.session),
      hasOtherBlogs: (await this.memberships.ofSession(member.session)).length > 1,
    };
    return youPage(member, you, refused);
  }

  private async addressesOf(sender: SenderWithAddresses): Promise<AddressesShown> {
    const confirmed = (await this.senders.confirmedAddressesOf(sender)).map(({ address }) => address);
    return { sender, confirmed, request: await this.addressRequests.findOpen(sender.id) };
  }
}

function senderOf({ sender }: Profile): SenderWithAddresses {
  if (!sender) throw notInDashboard();
  return sender;
}
