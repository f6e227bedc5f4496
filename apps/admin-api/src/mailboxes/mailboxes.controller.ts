import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import type { Blog, Manager } from '#libs/blogs';
import { ConflictError, type Page } from '#libs/database';
import {
  FetcherClient,
  MailboxRepository,
  MailboxAdminService,
  type MailboxStatus,
  InvalidMailboxError,
} from '#libs/mailboxes';
import { formatMailboxUrl } from '#libs/settings';
import { ManagerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { BlogParam, BlogBySlugPipe } from '../http/parameters.js';
import { orNotFound, InvalidInputError } from '../http/problems.js';
import { blogPageQuery, mapPage, pageSchema } from '../http/schemas.js';
import {
  toMailboxChanges,
  mailboxChanges,
  mailboxesQuery,
  mailboxSchema,
  type MailboxView,
  mailboxView,
  newMailbox,
} from './mailbox.schemas.js';
import { MailboxParam } from './mailbox-param.js';

const blogQuery = blogPageQuery.pick({ blog: true });

@Controller('api/v1')
export class MailboxesController {
  constructor(
    private readonly mailboxRepository: MailboxRepository,
    private readonly mailboxAdmin: MailboxAdminService,
    private readonly fetcherClient: FetcherClient,
    private readonly blogBySlug: BlogBySlugPipe,
  ) {}

  @Post('blogs/:slug/mailboxes')
  @Operation('Add a mailbox, without connecting to it', 201, mailboxSchema)
  async createMailbox(
    @BlogParam() blog: Blog,
    @Body({ schema: newMailbox }) body: z.infer<typeof newMailbox>,
    @ManagerParam() by: Manager,
  ): Promise<MailboxView> {
    return this.show(await this.mailboxAdmin.add(blog.id, toMailboxChanges(body), by).catch(asInvalidInput));
  }

  @Get('mailboxes')
  @Operation('List the mailboxes', 200, pageSchema(mailboxSchema))
  async listMailboxes(
    @Query({ schema: mailboxesQuery }) { blog, state, ...page }: z.infer<typeof mailboxesQuery>,
  ): Promise<Page<MailboxView>> {
    return mapPage(
      await this.mailboxRepository.list({ blogId: await this.blogBySlug.idOf(blog), state }, page),
      mailboxView,
    );
  }

  @Get('mailboxes/:id')
  @Operation('Show a mailbox', 200, mailboxSchema)
  getMailbox(@MailboxParam() mailbox: MailboxStatus): MailboxView {
    return mailboxView(mailbox);
  }

  @Patch('mailboxes/:id')
  @Operation('Change a mailbox', 200, mailboxSchema)
  async updateMailbox(
    @MailboxParam() mailbox: MailboxStatus,
    @Body({ schema: mailboxChanges }) body: z.infer<typeof mailboxChanges>,
    @ManagerParam() by: Manager,
  ): Promise<MailboxView> {
    await this.mailboxAdmin
      .change(mailbox, toMailboxChanges(body, formatMailboxUrl(mailbox)), by)
      .catch(asInvalidInput);
    return this.show(mailbox.id);
  }

  @Delete('mailboxes/:id')
  @Operation('Remove a mailbox; its mails and posts stay', 204)
  async deleteMailbox(@MailboxParam() mailbox: MailboxStatus, @ManagerParam() by: Manager): Promise<void> {
    await this.mailboxAdmin.remove(mailbox, by);
  }

  @Post('mailboxes/:id/pause')
  @Operation('Pause a mailbox', 200, mailboxSchema)
  async pauseMailbox(@MailboxParam() mailbox: MailboxStatus, @ManagerParam() by: Manager): Promise<MailboxView> {
    await this.mailboxAdmin.setPaused(mailbox, true, by);
    return this.show(mailbox.id);
  }

  @Post('mailboxes/:id/resume')
  @Operation('Resume a mailbox, with the mail that came meanwhile', 200, mailboxSchema)
  async resumeMailbox(@MailboxParam() mailbox: MailboxStatus, @ManagerParam() by: Manager): Promise<MailboxView> {
    await this.mailboxAdmin.setPaused(mailbox, false, by);
    return this.show(mailbox.id);
  }

  @Post('mailboxes/:id/fetch')
  @Operation('Fetch a mailbox now; `fetchPending` says when that is over', 202, mailboxSchema)
  async fetchMailbox(@MailboxParam() { id, paused }: MailboxStatus): Promise<MailboxView> {
    if (paused) throw new ConflictError('This mailbox is paused. Resume it first.');
    await this.mailboxRepository.requestFetch(id);
    void this.fetcherClient.requestRebalance();
    return this.show(id);
  }

  @Post('mailboxes/fetch')
  @Operation('Fetch every mailbox now, but those that are paused or locked out', 202, z.object({ asked: z.int() }))
  async fetchMailboxes(@Query({ schema: blogQuery }) { blog }: z.infer<typeof blogQuery>): Promise<{ asked: number }> {
    const asked = await this.mailboxRepository.requestFetchOfAll(await this.blogBySlug.idOf(blog));
    void this.fetcherClient.requestRebalance();
    return { asked };
  }

  private async show(id: string): Promise<MailboxView> {
    return mailboxView(orNotFound(await this.mailboxRepository.find(id), `mailbox ${id}`));
  }
}

function asInvalidInput(error: unknown): never {
  throw error instanceof InvalidMailboxError
    ? new InvalidInputError([{ field: error.field, detail: error.message }])
    : error;
}
