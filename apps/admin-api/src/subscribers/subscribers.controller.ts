import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import type { z } from 'zod';
import { type Blog, BlogRepository, type Manager } from '#libs/blogs';
import type { Page } from '#libs/database';
import { type Subscriber, SubscriberRepository, SubscriberService } from '#libs/subscribers';
import { ManagerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { BlogParam, IdParam, BlogBySlugPipe } from '../http/parameters.js';
import { orNotFound } from '../http/problems.js';
import { mapPage, pageSchema } from '../http/schemas.js';
import {
  newSubscriber,
  subscriberChanges,
  subscriberSchema,
  subscribersQuery,
  type SubscriberView,
  subscriberView,
} from './subscriber.schemas.js';

@Controller('api/v1')
export class SubscribersController {
  constructor(
    private readonly subscribers: SubscriberRepository,
    private readonly subscriberService: SubscriberService,
    private readonly blogs: BlogRepository,
    private readonly blogBySlug: BlogBySlugPipe,
  ) {}

  @Post('blogs/:slug/subscribers')
  @Operation('Invite a reader, or add one who has agreed elsewhere', 201, subscriberSchema)
  async createSubscriber(
    @BlogParam() blog: Blog,
    @Body({ schema: newSubscriber }) input: z.infer<typeof newSubscriber>,
    @ManagerParam() by: Manager,
  ): Promise<SubscriberView> {
    return this.getSubscriber(await this.subscriberService.add(blog, input, by));
  }

  @Get('subscribers')
  @Operation('List the subscribers', 200, pageSchema(subscriberSchema))
  async listSubscribers(
    @Query({ schema: subscribersQuery }) { blog, limit, cursor, ...filters }: z.infer<typeof subscribersQuery>,
  ): Promise<Page<SubscriberView>> {
    const blogId = await this.blogBySlug.idOf(blog);
    const page = await this.subscribers.list({ ...filters, blogId }, { limit, cursor });
    const blogs = new Map<string, Blog>();
    for (const { blogId: id } of page.items) if (!blogs.has(id)) blogs.set(id, await this.blogs.get(id));
    return mapPage(page, (subscriber) => subscriberView(subscriber, blogs.get(subscriber.blogId)!));
  }

  @Get('subscribers/:id')
  @Operation('Show a subscriber', 200, subscriberSchema)
  async getSubscriber(@IdParam() id: string): Promise<SubscriberView> {
    const subscriber = await this.subscriber(id);
    return subscriberView(subscriber, await this.blogs.get(subscriber.blogId));
  }

  @Patch('subscribers/:id')
  @Operation('Change how often a subscriber gets a digest, or in which language', 200, subscriberSchema)
  async updateSubscriber(
    @IdParam() id: string,
    @Body({ schema: subscriberChanges }) changes: z.infer<typeof subscriberChanges>,
    @ManagerParam() by: Manager,
  ): Promise<SubscriberView> {
    await this.subscriberService.change(await this.subscriber(id), changes, by);
    return this.getSubscriber(id);
  }

  @Post('subscribers/:id/resume')
  @Operation('Resume a subscription that a new password paused or a bounce ended', 200, subscriberSchema)
  async resumeSubscriber(@IdParam() id: string, @ManagerParam() by: Manager): Promise<SubscriberView> {
    const subscriber = await this.subscriber(id);
    await this.subscriberService.resume(await this.blogs.get(subscriber.blogId), subscriber, by);
    return this.getSubscriber(id);
  }

  @Post('subscribers/:id/unsubscribe')
  @Operation('End a subscription, and remember that it was ended', 200, subscriberSchema)
  async unsubscribeSubscriber(@IdParam() id: string, @ManagerParam() by: Manager): Promise<SubscriberView> {
    await this.subscriberService.unsubscribe(await this.subscriber(id), by);
    return this.getSubscriber(id);
  }

  @Delete('subscribers/:id')
  @Operation('Forget a subscriber, and the mail that they were sent', 204)
  async deleteSubscriber(@IdParam() id: string, @ManagerParam() by: Manager): Promise<void> {
    await this.subscriberService.remove(await this.subscriber(id), by);
  }

  private async subscriber(id: string): Promise<Subscriber> {
    return orNotFound(await this.subscribers.find(id), `subscriber ${id}`);
  }
}
