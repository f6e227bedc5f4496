import { buffer } from 'node:stream/consumers';
import { Controller, Get, NotFoundException, Param, Query, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { type Notice, NoticeRepository, outboxKey } from '#libs/notices';
import { Settings } from '#libs/settings';
import { Storage } from '#libs/storage';
import { isSameSecret } from '../access/secrets.js';
import { IdParam } from '../http/parameters.js';
import { orNotFound } from '../http/problems.js';
import { type PageQuery, pageQuery } from '../http/schemas.js';
import { type OpenedNotice, OUTBOX_SCRIPT_HASH, outboxPage, outboxVersion } from './outbox-page.js';

const HEADERS = {
  'cache-control': 'no-store',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'content-security-policy': `default-src 'none'; script-src '${OUTBOX_SCRIPT_HASH}'; connect-src 'self'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'`,
};

/** The notices that had no mail server to leave by. Their links work, so these pages have a key of their own. */
@ApiExcludeController()
@Controller('outbox/:key')
export class OutboxController {
  constructor(
    private readonly notices: NoticeRepository,
    private readonly storage: Storage,
    private readonly settings: Settings,
  ) {}

  @Get()
  showOutbox(
    @Param('key') key: string,
    @Query({ schema: pageQuery }) page: PageQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.show(key, page, null, reply);
  }

  @Get('version')
  async showOutboxVersion(
    @Param('key') key: string,
    @Query({ schema: pageQuery }) page: PageQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    this.checkKey(key);
    const listed = await this.notices.list({ outcome: 'outbox' }, page);
    await reply.headers(HEADERS).type('text/plain').send(outboxVersion(listed));
  }

  @Get(':id')
  showOutboxNotice(
    @Param('key') key: string,
    @IdParam() id: string,
    @Query({ schema: pageQuery }) page: PageQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.show(key, page, id, reply);
  }

  @Get(':id/raw')
  async downloadOutboxNotice(
    @Param('key') key: string,
    @IdParam() id: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    this.checkKey(key);
    const raw = await this.rawOf(await this.notices.find(id));
    await reply
      .headers({ ...HEADERS, 'content-disposition': 'attachment; filename="notice.eml"' })
      .type('message/rfc822')
      .send(raw);
  }

  private async show(key: string, page: PageQuery, id: string | null, reply: FastifyReply): Promise<void> {
    this.checkKey(key);
    const listed = await this.notices.list({ outcome: 'outbox' }, page);
    const notice = id ? orNotFound(await this.notices.find(id), `notice ${id}`) : listed.items[0];
    const opened = notice && (await this.open(notice));
    const shown = outboxPage({ base: `/outbox/${key}`, cursor: page.cursor, listed, opened });
    await reply.headers(HEADERS).type('text/html; charset=utf-8').send(shown.toString());
  }

  private async open(notice: Notice): Promise<OpenedNotice> {
    const { simpleParser } = await import('mailparser');
    const { from, html, text = '' } = await simpleParser(await this.rawOf(notice), { skipTextToHtml: true });
    return { notice, from: from?.text ?? '', html: html || null, text };
  }

  private async rawOf(notice: Notice | null): Promise<Buffer> {
    return buffer(await this.storage.read(orNotFound(notice?.outboxKey ?? null, 'such notice in the outbox')));
  }

  private checkKey(key: string): void {
    if (isSameSecret(key, outboxKey(this.settings))) return;
    throw new NotFoundException('This is not the outbox’s link. Mailroll prints it when it starts.');
  }
}
