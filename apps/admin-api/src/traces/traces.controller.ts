import { Controller, Get, Query } from '@nestjs/common';
import { Operation } from '../http/operation.js';
import { IdParam, NamedBlog } from '../http/parameters.js';
import { found, InvalidInput } from '../http/problems.js';
import { mailboxView } from '../mailboxes/mailbox.schemas.js';
import {
  type FoundTraces,
  foundTracesSchema,
  type Trace,
  traceSchema,
  type TracesQuery,
  tracesQuery,
} from './trace.schemas.js';
import { Tracing } from './tracing.js';
import { UnreadMailboxes } from './unread-mailboxes.repository.js';

@Controller('api/v1')
export class TracesController {
  constructor(
    private readonly tracing: Tracing,
    private readonly unreadMailboxes: UnreadMailboxes,
    private readonly namedBlog: NamedBlog,
  ) {}

  @Get('traces')
  @Operation('Find mails, turned-away ones too, each with all that became of it', 200, foundTracesSchema)
  async findTraces(
    @Query({ schema: tracesQuery }) { blog, limit, cursor, ...clues }: TracesQuery,
  ): Promise<FoundTraces> {
    if (clues.q && (clues.sender ?? clues.messageId ?? clues.subject)) {
      throw new InvalidInput([{ field: 'q', detail: 'cannot go with sender, messageId or subject' }]);
    }
    const blogId = await this.namedBlog.idOf(blog);
    const unread = await this.unreadMailboxes.ofSender(clues.sender ?? clues.q, blogId);
    const page = await this.tracing.find({ ...clues, blogId }, { limit, cursor });
    return { ...page, unreadMailboxes: unread.map(mailboxView) };
  }

  @Get('mails/:id/trace')
  @Operation('Show all that became of a mail', 200, traceSchema)
  async getMailTrace(@IdParam() id: string): Promise<Trace> {
    return found(await this.tracing.byId(id), `mail ${id}`);
  }
}
