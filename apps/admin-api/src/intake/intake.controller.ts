import {
  Controller,
  HttpException,
  HttpStatus,
  PayloadTooLargeException,
  Post,
  Query,
  Req,
  Res,
  UnprocessableEntityException,
} from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Blog } from '#libs/blogs';
import { inEnglish } from '#libs/i18n';
import { type DeferralCause, deferralInEnglish, Intake } from '#libs/mails';
import { Operation } from '../http/operation.js';
import { BlogParam } from '../http/parameters.js';
import { TakesRawMail, withRawMail } from '../http/raw-body.js';

const intakeQuery = z.object({
  composed: z
    .enum(['true', 'false'])
    .optional()
    .describe(
      'True only if the caller wrote this mail itself, as `mailroll send` does, and never for one that it relays',
    ),
});

const storedMailSchema = z.object({
  id: z.uuid(),
  duplicate: z.boolean().describe('The blog had this mail already; the status is then 200'),
});

const importedSchema = z.object({
  outcome: z.string().describe('`stored`, `duplicate`, `refused`, or why it was turned away, such as `stranger`'),
  id: z.uuid().nullable().describe('The mail, unless it was turned away'),
  reason: z.string().nullable(),
});

@Controller('api/v1/blogs/:slug')
export class IntakeController {
  constructor(private readonly intake: Intake) {}

  @Post('mails')
  @Operation('Take a raw mail in; 507 means that the blog has no room for it yet', 201, storedMailSchema)
  @TakesRawMail()
  async takeMail(
    @BlogParam() blog: Blog,
    @Query({ schema: intakeQuery }) { composed }: z.infer<typeof intakeQuery>,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<z.infer<typeof storedMailSchema>> {
    const arrival = { blogId: blog.id, via: 'api', composed: composed === 'true' } as const;
    const result = await withRawMail(request, (raw) => this.intake.receive(raw, arrival));
    if (result.outcome === 'turned-away') throw new UnprocessableEntityException(inEnglish(result.reason));
    if (result.outcome === 'deferred') throw insufficientStorage(result.cause);
    if (result.outcome === 'refused') throw new PayloadTooLargeException(inEnglish(result.reason));
    if (result.outcome === 'duplicate') void reply.status(200);
    return { id: result.mailId, duplicate: result.outcome === 'duplicate' };
  }

  @Post('imports')
  @Operation('Import an old mail, whose post keeps its date and waits for review without a notice', 200, importedSchema)
  @TakesRawMail()
  async importRawMail(
    @BlogParam() blog: Blog,
    @Req() request: FastifyRequest,
  ): Promise<z.infer<typeof importedSchema>> {
    const result = await withRawMail(request, (raw) => this.intake.receive(raw, { blogId: blog.id, via: 'import' }));
    if (result.outcome === 'turned-away')
      return { outcome: result.turnedAway, id: null, reason: inEnglish(result.reason) };
    if (result.outcome === 'deferred') throw insufficientStorage(result.cause);
    return {
      outcome: result.outcome,
      id: result.mailId,
      reason: result.outcome === 'refused' ? inEnglish(result.reason) : null,
    };
  }
}

function insufficientStorage(cause: DeferralCause): HttpException {
  const { reason, remedy } = deferralInEnglish(cause);
  const detail = `${reason} The mail was not stored: hand it in again once there is room. ${remedy}`;
  return new HttpException(detail, HttpStatus.INSUFFICIENT_STORAGE);
}
