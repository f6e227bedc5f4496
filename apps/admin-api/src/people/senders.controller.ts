import { Body, Controller, Delete, Get, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import { type Blog, Senders, type SenderWithAddresses } from '#libs/blogs';
import type { Page } from '#libs/database';
import { addressOrDomain } from '#libs/settings';
import { Operation } from '../http/operation.js';
import { BlogParam, IdParam } from '../http/parameters.js';
import { found } from '../http/problems.js';
import { line, mapPage, type PageQuery, pageQuery, pageSchema } from '../http/schemas.js';

const newSender = z
  .strictObject({ address: addressOrDomain, name: line(100).optional() })
  .meta({ example: { address: 'ana@example.org' } });

const senderSchema = z
  .object({
    id: z.uuid(),
    name: z.string().nullable(),
    address: z.string().describe('The first of `addresses`'),
    addresses: z.array(z.string()),
    fromSettings: z.boolean(),
  })
  .meta({ id: 'Sender' });

type SenderView = z.infer<typeof senderSchema>;

@Controller('api/v1/blogs/:slug/senders')
export class SendersController {
  constructor(private readonly senders: Senders) {}

  @Post()
  @Operation('Allow a sender', 201, senderSchema)
  async createSender(
    @BlogParam() blog: Blog,
    @Body({ schema: newSender }) { address, name }: z.infer<typeof newSender>,
  ): Promise<SenderView> {
    return senderView(await this.senders.add(blog.id, [address], { name }));
  }

  @Get()
  @Operation('List a blog’s senders', 200, pageSchema(senderSchema))
  async listSenders(@BlogParam() blog: Blog, @Query({ schema: pageQuery }) page: PageQuery): Promise<Page<SenderView>> {
    return mapPage(await this.senders.list(blog.id, page), senderView);
  }

  @Delete(':id')
  @Operation('Remove a sender', 204)
  async deleteSender(@BlogParam() blog: Blog, @IdParam() id: string): Promise<void> {
    await this.senders.remove(found(await this.senders.find(blog.id, id), `sender ${id}`));
  }
}

function senderView({ id, name, addresses, fromSettings }: SenderWithAddresses): SenderView {
  return { id, name, address: addresses[0] ?? '', addresses, fromSettings };
}
