import { Controller, Get, Query } from '@nestjs/common';
import type { Page } from '#libs/database';
import { Operation } from '../http/operation.js';
import { IdParam, NamedBlog } from '../http/parameters.js';
import { found, InvalidInput } from '../http/problems.js';
import { pageSchema } from '../http/schemas.js';
import { type Trace, traceSchema, type TracesQuery, tracesQuery } from './trace.schemas.js';
import { Tracing } from './tracing.js';

@Controller('api/v1')
export class TracesController {
  constructor(
    private readonly tracing: Tracing,
    private readonly namedBlog: NamedBlog,
  ) {}

  @Get('traces')
  @Operation('Find mails, turned-away ones too, each with all that became of it', 200, pageSchema(traceSchema))
  async findTraces(
    @Query({ schema: tracesQuery }) { blog, limit, cursor, ...clues }: TracesQuery,
  ): Promise<Page<Trace>> {
    if (clues.q && (clues.sender ?? clues.messageId ?? clues.subject)) {
      throw new InvalidInput([{ field: 'q', detail: 'cannot go with sender, messageId or subject' }]);
    }
    return this.tracing.find({ ...clues, blogId: await this.namedBlog.idOf(blog) }, { limit, cursor });
  }

  @Get('mails/:id/trace')
  @Operation('Show all that became of a mail', 200, traceSchema)
  async getMailTrace(@IdParam() id: string): Promise<Trace> {
    return found(await this.tracing.byId(id), `mail ${id}`);
  }
}
