import { Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { type Manager, RefusalError } from '#libs/blogs';
import { message, type MessageCode } from '#libs/i18n';
import {
  DeliveryPlanner,
  DeliveryRepository,
  InvalidTargetSettingsError,
  type Target,
  TargetRepository,
  TargetService,
} from '#libs/targets';
import type { FormFields } from '../../review/forms/fields.js';
import { type Member, Requires, SignedIn } from '../access.js';
import { DashboardPages } from '../dashboard-pages.js';
import { DashboardForms, rowOfBlog } from '../forms.js';
import { listAt } from '../paging.js';
import { OWNER_PAGES, ownerPath } from './owner-components.js';
import { newWordPressPage, targetsPage, type TargetWithBacklog } from './target-pages.js';

/** It never connects to a target. The publisher does, and the page shows how that went. */
@Controller(`${OWNER_PAGES}/targets`)
@Requires('owner')
export class OwnerTargetsController {
  constructor(
    private readonly targets: TargetRepository,
    private readonly deliveries: DeliveryRepository,
    private readonly deliveryPlanner: DeliveryPlanner,
    private readonly targetService: TargetService,
    private readonly forms: DashboardForms,
    private readonly pages: DashboardPages,
  ) {}

  @Get()
  async list(@SignedIn() member: Member, @Query('cursor') cursor: unknown, @Res() reply: FastifyReply): Promise<void> {
    const targets = await listAt(cursor, (page) => this.targets.list(member.blog.id, page));
    const items: TargetWithBacklog[] = [];
    for (const target of targets.items)
      items.push({ ...target, heldBack: await this.deliveries.countHeldBack(target.id) });
    await this.pages.send(reply, member, targetsPage(member, { ...targets, items }));
  }

  @Get('wordpress')
  showNewWordPress(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.pages.send(reply, member, newWordPressPage(member));
  }

  @Post('wordpress')
  addWordPress(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    return this.forms.submit(
      reply,
      member,
      async (fields, by) => {
        const settings = {
          url: typedUrl(fields),
          username: fields.get('username'),
          password: fields.get('sitePassword'),
        };
        const target = await this.targetService.addOrChange(member.blog.id, 'wordpress', settings, by).catch(asRefusal);
        if (fields.has('backfill')) await this.deliveryPlanner.backfill(target, false);
        return { to: ownerPath(member, 'targets'), says: message('owner.targets.added') };
      },
      (refused) => newWordPressPage(member, refused),
    );
  }

  @Post(':id/pause')
  pause(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    return this.act(member, id, reply, 'owner.targets.paused', (target, by) => this.targetService.pause(target, by));
  }

  @Post(':id/resume')
  resume(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    return this.act(member, id, reply, 'owner.targets.resumed', (target, by) => this.targetService.resume(target, by));
  }

  @Post(':id/allow-private')
  allowPrivate(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    return this.act(member, id, reply, 'owner.targets.resumed', (target, by) =>
      this.targetService.change(target, { allowPrivate: true }, by),
    );
  }

  @Post(':id/keep-private')
  keepPrivate(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    return this.act(member, id, reply, 'owner.saved', (target, by) =>
      this.targetService.change(target, { allowPrivate: false }, by),
    );
  }

  @Post(':id/password')
  setPassword(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    return this.act(member, id, reply, 'owner.targets.resumed', (target, by, fields) =>
      this.targetService
        .change(target, { settings: { password: fields.get('sitePassword') ?? '' } }, by)
        .catch(asRefusal),
    );
  }

  @Post(':id/remove')
  remove(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    return this.act(member, id, reply, 'owner.targets.removed', (target, by) => this.targetService.remove(target, by));
  }

  private async act(
    member: Member,
    id: string,
    reply: FastifyReply,
    says: MessageCode,
    change: (target: Target, by: Manager, fields: FormFields) => Promise<void>,
  ): Promise<void> {
    const target = await rowOfBlog(member, id, () => this.targets.find(member.blog.id, id));
    await this.forms.press(reply, member, ownerPath(member, 'targets'), async (by, fields) => {
      await change(target, by, fields);
      return message(says);
    });
  }
}

/** People leave out the scheme. */
function typedUrl(fields: FormFields): string {
  const typed = fields.get('url')?.trim() ?? '';
  return typed.includes('://') ? typed : `https://${typed}`;
}

/** A kind's own words are English, for the API. */
function asRefusal(error: unknown): never {
  if (!(error instanceof InvalidTargetSettingsError)) throw error;
  const setting = error.issues[0]?.path[0];
  if (setting === 'url') throw new RefusalError(message('owner.invalid.siteUrl'), 'invalid', 'url');
  throw new RefusalError(
    message('owner.invalid.oneLine'),
    'invalid',
    setting === 'username' ? 'username' : 'sitePassword',
  );
}
