import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import {
  BadRequestException,
  Controller,
  Get,
  PayloadTooLargeException,
  Post,
  Query,
  Req,
  StreamableFile,
  UnsupportedMediaTypeException,
  UseFilters,
} from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiProduces } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { Fetchers, type MailboxStatus, refuseUnlessAllowed, type ResultOf } from '#libs/mailboxes';
import { maskRawMail } from '#libs/notices';
import { Settings } from '#libs/settings';
import { Storage } from '#libs/storage';
import { Operation } from '../http/operation.js';
import { MailboxParam } from './named-mailbox.js';
import { OperationProblems } from './operation-problems.js';
import { appending, ofMail, results } from './operation.schemas.js';

/** Raw mails go to and from a fetcher by storage, never through Redis. */
@Controller('api/v1/mailboxes/:id/mails')
@UseFilters(OperationProblems)
export class RawMailsController {
  constructor(
    private readonly fetchers: Fetchers,
    private readonly storage: Storage,
    private readonly settings: Settings,
  ) {}

  @Get('raw')
  @Operation('Download a mail from the server, with Mailroll’s own tokens masked', 200)
  @ApiProduces('message/rfc822')
  async downloadServerMail(
    @MailboxParam() mailbox: MailboxStatus,
    @Query({ schema: ofMail }) input: z.infer<typeof ofMail>,
  ): Promise<StreamableFile> {
    const { key } = await this.fetchers.operate(mailbox, 'download', input);
    const raw = await buffer(await this.storage.read(key)).finally(() => this.storage.remove(key));
    return new StreamableFile(maskRawMail(raw), {
      type: 'message/rfc822',
      disposition: 'attachment; filename="mail.eml"',
    });
  }

  @Post()
  @Operation('Put a raw mail into a folder', 201, results.appended)
  @ApiConsumes('message/rfc822')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  async appendMail(
    @MailboxParam() mailbox: MailboxStatus,
    @Query({ schema: appending }) { folder, flag }: z.infer<typeof appending>,
    @Req() { body }: FastifyRequest,
  ): Promise<ResultOf<'append'>> {
    refuseUnlessAllowed(mailbox, 'append');
    if (!(body instanceof Readable)) throw new UnsupportedMediaTypeException('Send the raw mail as message/rfc822.');
    const { key } = await this.storage.put(this.withinLimit(body));
    const input = { folder, key, flags: flag ? [flag] : [] };
    return this.fetchers.operate(mailbox, 'append', input).finally(() => this.storage.remove(key));
  }

  private async *withinLimit(body: Readable): AsyncGenerator<Buffer> {
    const { maxMailMegabytes } = this.settings;
    let bytes = 0;
    for await (const chunk of body.iterator({ destroyOnReturn: false })) {
      if ((bytes += (chunk as Buffer).length) > maxMailMegabytes * 2 ** 20) {
        // The rest is let through, so that the client gets to read the answer.
        setImmediate(() => body.removeAllListeners('readable').resume());
        throw new PayloadTooLargeException(`The mail is larger than the limit of ${maxMailMegabytes} MB.`);
      }
      yield chunk as Buffer;
    }
    if (bytes === 0) throw new BadRequestException('The mail is empty.');
  }
}
