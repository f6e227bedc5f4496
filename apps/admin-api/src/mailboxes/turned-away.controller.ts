import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import type { Manager } from '#libs/blogs';
import type { Page } from '#libs/database';
import { storedEnglish } from '#libs/i18n';
import { TurnedAwayService, TURNED_AWAY_STATES, type TurnedAwayMail, TurnedAwayMailRepository } from '#libs/mailboxes';
import { maskSecrets } from '#libs/telemetry';
import { ManagerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { IdParam, BlogBySlugPipe } from '../http/parameters.js';
import { orNotFound } from '../http/problems.js';
import { blogPageQuery, singleLine, mapPage, pageSchema, time, toView } from '../http/schemas.js';

const query = blogPageQuery.extend({
  mailbox: z.uuid().optional(),
  sender: singleLine(500).toLowerCase().optional(),
  state: z.enum(TURNED_AWAY_STATES).optional(),
});

const turnedAwaySchema = z
  .object({
    id: z.uuid(),
    createdAt: time,
    blogId: z.uuid(),
    mailboxId: z.uuid(),
    sender: z.string(),
    subject: z.string(),
    messageId: z.string().nullable(),
    reason: z.string(),
    state: z.enum(TURNED_AWAY_STATES),
  })
  .meta({ id: 'TurnedAwayMail' });

const allowInput = z
  .strictObject({ senderId: z.uuid().optional().describe('Makes it another address of this sender') })
  .default({})
  .meta({ example: {} });

const allowedSchema = z.object({ senderId: z.uuid(), mails: z.int().describe('How many will be fetched') });

type TurnedAwayView = z.infer<typeof turnedAwaySchema>;

@Controller('api/v1/turned-away')
export class TurnedAwayController {
  constructor(
    private readonly turnedAway: TurnedAwayMailRepository,
    private readonly turnedAwayService: TurnedAwayService,
    private readonly blogBySlug: BlogBySlugPipe,
  ) {}

  @Get()
  @Operation('List the mail in mailboxes that was not admitted', 200, pageSchema(turnedAwaySchema))
  async listTurnedAway(
    @Query({ schema: query }) { blog, mailbox, sender, state, ...page }: z.infer<typeof query>,
  ): Promise<Page<TurnedAwayView>> {
    const filters = { blogId: await this.blogBySlug.idOf(blog), mailboxId: mailbox, sender, state };
    return mapPage(await this.turnedAway.list(filters, page), turnedAwayView);
  }

  @Post(':id/allow')
  @Operation('Allow a turned-away mail’s sender, and fetch their mail after all', 202, allowedSchema)
  async allowTurnedAway(
    @IdParam() id: string,
    @Body({ schema: allowInput }) { senderId }: z.infer<typeof allowInput>,
    @ManagerParam() by: Manager,
  ): Promise<z.infer<typeof allowedSchema>> {
    const mail = orNotFound(await this.turnedAway.find(id), `such mail ${id}`);
    return this.turnedAwayService.allowSenderAndRefetch(mail, by, senderId);
  }
}

function turnedAwayView(mail: TurnedAwayMail): TurnedAwayView {
  return toView(turnedAwaySchema, { ...mail, subject: maskSecrets(mail.subject), reason: storedEnglish(mail.reason) });
}
