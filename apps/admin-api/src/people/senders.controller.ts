import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import type { z } from 'zod';
import { type Blog, type Manager, SenderRepository, SenderService, type SenderWithAddresses } from '#libs/blogs';
import type { Page } from '#libs/database';
import { InvitationService } from '#libs/owners';
import { ManagerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { BlogParam, IdParam } from '../http/parameters.js';
import { orNotFound } from '../http/problems.js';
import { mapPage, type PageQuery, pageQuery, pageSchema } from '../http/schemas.js';
import { newSender, senderChanges, senderSchema, type SenderView, senderView } from './sender.schemas.js';

@Controller('api/v1/blogs/:slug/senders')
export class SendersController {
  constructor(
    private readonly senders: SenderRepository,
    private readonly senderService: SenderService,
    private readonly invitations: InvitationService,
  ) {}

  @Post()
  @Operation('Allow a sender', 201, senderSchema)
  async createSender(
    @BlogParam() blog: Blog,
    @Body({ schema: newSender }) { address, addresses = [], ...fields }: z.infer<typeof newSender>,
    @ManagerParam() by: Manager,
  ): Promise<SenderView> {
    const all = address ? [address, ...addresses] : addresses;
    return senderView(await this.senderService.add(blog.id, { ...fields, addresses: all }, by));
  }

  @Get()
  @Operation('List a blog’s senders', 200, pageSchema(senderSchema))
  async listSenders(@BlogParam() blog: Blog, @Query({ schema: pageQuery }) page: PageQuery): Promise<Page<SenderView>> {
    return mapPage(await this.senders.list(blog.id, page), senderView);
  }

  @Get(':id')
  @Operation('Show a sender', 200, senderSchema)
  async getSender(@BlogParam() blog: Blog, @IdParam() id: string): Promise<SenderView> {
    return senderView(await this.sender(blog, id));
  }

  @Patch(':id')
  @Operation('Change a sender’s name, addresses, language or trust', 200, senderSchema)
  async updateSender(
    @BlogParam() blog: Blog,
    @IdParam() id: string,
    @Body({ schema: senderChanges }) changes: z.infer<typeof senderChanges>,
    @ManagerParam() by: Manager,
  ): Promise<SenderView> {
    await this.senderService.change(await this.sender(blog, id), changes, by);
    return this.getSender(blog, id);
  }

  @Post(':id/invite')
  @Operation('Mail a sender how to post', 204)
  async inviteSender(@BlogParam() blog: Blog, @IdParam() id: string, @ManagerParam() by: Manager): Promise<void> {
    await this.invitations.inviteSender(await this.sender(blog, id), by);
  }

  @Delete(':id')
  @Operation('Remove a sender, which ends their links', 204)
  async deleteSender(@BlogParam() blog: Blog, @IdParam() id: string, @ManagerParam() by: Manager): Promise<void> {
    await this.senderService.remove(await this.sender(blog, id), by);
  }

  private async sender(blog: Blog, id: string): Promise<SenderWithAddresses> {
    return orNotFound(await this.senders.find(blog.id, id), `sender ${id}`);
  }
}
