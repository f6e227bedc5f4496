import { Body, Controller, Delete, Get, Post, Query } from '@nestjs/common';
import type { z } from 'zod';
import type { Manager } from '#libs/blogs';
import { FetcherClient, MailboxAdminService, type MailboxStatus, type OperationResult } from '#libs/mailboxes';
import { ManagerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { MailboxParam } from './mailbox-param.js';
import * as schemas from './operation.schemas.js';

const { results } = schemas;

/** A mailbox’s server and its folders, through a fetcher. */
@Controller('api/v1/mailboxes/:id')
export class FoldersController {
  constructor(
    private readonly fetcherClient: FetcherClient,
    private readonly mailboxAdmin: MailboxAdminService,
  ) {}

  @Post('test')
  @Operation('Test a mailbox’s connection', 200, results.test)
  testMailbox(@MailboxParam() mailbox: MailboxStatus, @ManagerParam() by: Manager): Promise<OperationResult<'test'>> {
    return this.mailboxAdmin.test(mailbox, by);
  }

  @Get('capabilities')
  @Operation('Show what a mailbox’s server can do', 200, results.capabilities)
  getMailboxCapabilities(@MailboxParam() mailbox: MailboxStatus): Promise<OperationResult<'capabilities'>> {
    return this.fetcherClient.runOperation(mailbox, 'capabilities', {});
  }

  @Get('folders')
  @Operation('List a mailbox’s folders', 200, results.folders)
  async listFolders(@MailboxParam() mailbox: MailboxStatus): Promise<z.infer<typeof results.folders>> {
    return { items: await this.fetcherClient.runOperation(mailbox, 'listFolders', {}), next: null };
  }

  @Post('folders')
  @Operation('Make a folder', 201, results.folder)
  createFolder(
    @MailboxParam() mailbox: MailboxStatus,
    @Body({ schema: schemas.namedFolderInput }) input: z.infer<typeof schemas.namedFolderInput>,
  ): Promise<OperationResult<'createFolder'>> {
    return this.fetcherClient.runOperation(mailbox, 'createFolder', input);
  }

  @Post('folders/rename')
  @Operation('Rename a folder', 200, results.folder)
  renameFolder(
    @MailboxParam() mailbox: MailboxStatus,
    @Body({ schema: schemas.renameInput }) input: z.infer<typeof schemas.renameInput>,
  ): Promise<OperationResult<'renameFolder'>> {
    return this.fetcherClient.runOperation(mailbox, 'renameFolder', input);
  }

  @Delete('folders')
  @Operation('Delete a folder, with the mail in it', 204)
  async deleteFolder(
    @MailboxParam() mailbox: MailboxStatus,
    @Query({ schema: schemas.namedFolderInput }) input: z.infer<typeof schemas.namedFolderInput>,
  ): Promise<void> {
    await this.fetcherClient.runOperation(mailbox, 'deleteFolder', input);
  }

  @Get('folders/status')
  @Operation('Count a folder’s mails and bytes', 200, results.status)
  getFolderStatus(
    @MailboxParam() mailbox: MailboxStatus,
    @Query({ schema: schemas.folderInput }) input: z.infer<typeof schemas.folderInput>,
  ): Promise<OperationResult<'folderStatus'>> {
    return this.fetcherClient.runOperation(mailbox, 'folderStatus', input);
  }

  @Get('folders/flags')
  @Operation('Count the mails with each flag', 200, results.flags)
  countFolderFlags(
    @MailboxParam() mailbox: MailboxStatus,
    @Query({ schema: schemas.folderInput }) input: z.infer<typeof schemas.folderInput>,
  ): Promise<OperationResult<'countFlags'>> {
    return this.fetcherClient.runOperation(mailbox, 'countFlags', input);
  }

  @Post('folders/expunge')
  @Operation('Remove every mail that is flagged as deleted', 200, results.count)
  expungeFolder(
    @MailboxParam() mailbox: MailboxStatus,
    @Body({ schema: schemas.expungeInput }) input: z.infer<typeof schemas.expungeInput>,
  ): Promise<OperationResult<'expunge'>> {
    return this.fetcherClient.runOperation(mailbox, 'expunge', input);
  }
}
