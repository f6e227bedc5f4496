import { Body, Controller, Delete, Get, Post } from '@nestjs/common';
import { z } from 'zod';
import type { Blog, Manager } from '#libs/blogs';
import { type Handover, HandoverRepository, HandoverService } from '#libs/owners';
import { mailAddress } from '#libs/settings';
import { ManagerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { BlogParam } from '../http/parameters.js';
import { time } from '../http/schemas.js';

const newHandover = z.strictObject({ address: mailAddress }).meta({ example: { address: 'new-owner@example.org' } });

const handoverSchema = z
  .object({ address: z.string().nullable().describe('Null while no offer is open'), offeredAt: time.nullable() })
  .meta({ id: 'Handover' });

type HandoverView = z.infer<typeof handoverSchema>;

@Controller('api/v1/blogs/:slug/handover')
export class HandoverController {
  constructor(
    private readonly handovers: HandoverRepository,
    private readonly handoverService: HandoverService,
  ) {}

  @Post()
  @Operation('Offer the blog to a new owner, who gets it once they confirm by mail', 201, handoverSchema)
  async offerBlog(
    @BlogParam() blog: Blog,
    @Body({ schema: newHandover }) { address }: z.infer<typeof newHandover>,
    @ManagerParam() by: Manager,
  ): Promise<HandoverView> {
    return handoverView(await this.handoverService.offer(blog, address, by));
  }

  @Get()
  @Operation('Show to whom the blog is offered', 200, handoverSchema)
  async getHandover(@BlogParam() blog: Blog): Promise<HandoverView> {
    return handoverView(await this.handovers.ofBlog(blog.id));
  }

  @Delete()
  @Operation('Withdraw the offer', 204)
  withdrawHandover(@BlogParam() blog: Blog, @ManagerParam() by: Manager): Promise<void> {
    return this.handoverService.withdraw(blog, by);
  }
}

function handoverView(handover: Handover | null): HandoverView {
  return { address: handover?.address ?? null, offeredAt: handover?.createdAt.toISOString() ?? null };
}
