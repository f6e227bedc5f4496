import { Controller, Get, Query } from '@nestjs/common';
import { z } from 'zod';
import type { Blog } from '#libs/blogs';
import type { Page } from '#libs/database';
import {
  DEFERRAL_CAUSES,
  type DeferredMail,
  DeferredMailRepository,
  deferralInEnglish,
  INTAKE_CHANNELS,
} from '#libs/mails';
import { Operation } from '../http/operation.js';
import { BlogParam } from '../http/parameters.js';
import { mapPage, type PageQuery, pageQuery, pageSchema, time, toView } from '../http/schemas.js';

const deferredMailSchema = z
  .object({
    id: z.uuid().describe('Its trace has this id'),
    createdAt: time,
    via: z.enum(INTAKE_CHANNELS),
    sender: z.string(),
    subject: z.string(),
    messageId: z.string().nullable(),
    cause: z.enum(DEFERRAL_CAUSES),
    reason: z.string(),
    stored: z.boolean().describe('False while only its mailbox or its sender’s server has it'),
  })
  .meta({ id: 'DeferredMail' });

type DeferredMailView = z.infer<typeof deferredMailSchema>;

@Controller('api/v1/blogs/:slug/deferred-mails')
export class DeferredMailsController {
  constructor(private readonly deferred: DeferredMailRepository) {}

  @Get()
  @Operation('List the mail that waits for room in a blog', 200, pageSchema(deferredMailSchema))
  async listDeferredMails(
    @BlogParam() blog: Blog,
    @Query({ schema: pageQuery }) page: PageQuery,
  ): Promise<Page<DeferredMailView>> {
    return mapPage(await this.deferred.list(blog.id, page), deferredMailView);
  }
}

function deferredMailView(mail: DeferredMail): DeferredMailView {
  return toView(deferredMailSchema, { ...mail, reason: deferralInEnglish(mail.cause).reason });
}
