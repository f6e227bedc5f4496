import { Readable } from 'node:stream';
import {
  Controller,
  PayloadTooLargeException,
  Post,
  Req,
  Res,
  UnprocessableEntityException,
  UnsupportedMediaTypeException,
} from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Blog } from '#libs/blogs';
import { Intake } from '#libs/mails';
import { Operation } from '../http/operation.js';
import { BlogParam } from '../http/parameters.js';

const takenSchema = z.object({
  id: z.uuid(),
  duplicate: z.boolean().describe('The blog had this mail already; the status is then 200'),
});

@Controller('api/v1/blogs/:slug/mails')
export class IntakeController {
  constructor(private readonly intake: Intake) {}

  @Post()
  @Operation('Take a raw mail in', 201, takenSchema)
  @ApiConsumes('message/rfc822')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  async takeMail(
    @BlogParam() blog: Blog,
    @Req() { body }: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<z.infer<typeof takenSchema>> {
    if (!(body instanceof Readable)) throw new UnsupportedMediaTypeException('Send the raw mail as message/rfc822.');
    // What intake leaves unread is let through, so that the client gets to read the answer.
    const taken = await this.intake
      .take(body.iterator({ destroyOnReturn: false }), { blogId: blog.id, via: 'api' })
      .finally(() => body.removeAllListeners('readable').resume());
    if (taken.outcome === 'turned-away') throw new UnprocessableEntityException(taken.reason);
    if (taken.outcome === 'refused') throw new PayloadTooLargeException(taken.reason);
    if (taken.outcome === 'duplicate') void reply.status(200);
    return { id: taken.mailId, duplicate: taken.outcome === 'duplicate' };
  }
}
