import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import type { z } from 'zod';
import { type Blog, type Target, Targets } from '#libs/blogs';
import type { Page } from '#libs/database';
import { DeliveryLine, DeliveryWants } from '#libs/posts';
import { SealedByAnotherSecret, Settings } from '#libs/settings';
import { Storage } from '#libs/storage';
import { kindNamed, openTarget } from '#libs/targets';
import { maskSecrets, messageOf } from '#libs/telemetry';
import { Operation } from '../http/operation.js';
import { BlogParam, IdParam } from '../http/parameters.js';
import { found } from '../http/problems.js';
import { mapPage, type PageQuery, pageQuery, pageSchema } from '../http/schemas.js';
import { changedSetup, setupFrom } from './setups.js';
import {
  backfillRequest,
  checkSchema,
  newTarget,
  queuedSchema,
  targetChanges,
  targetSchema,
  type TargetView,
  targetView,
} from './target.schemas.js';

const CHECK_SECONDS = 20;

@Controller('api/v1/blogs/:slug/targets')
export class TargetsController {
  constructor(
    private readonly targets: Targets,
    private readonly wants: DeliveryWants,
    private readonly line: DeliveryLine,
    private readonly storage: Storage,
    private readonly settings: Settings,
  ) {}

  @Post()
  @Operation('Add a target; saving does not connect', 201, targetSchema)
  async createTarget(
    @BlogParam() blog: Blog,
    @Body({ schema: newTarget }) { kind, settings }: z.infer<typeof newTarget>,
  ): Promise<TargetView> {
    const setup = setupFrom(kindNamed(kind), settings, this.settings.targetPrivateHosts);
    return targetView(await this.targets.add(blog.id, kind, setup));
  }

  @Get()
  @Operation('List a blog’s targets', 200, pageSchema(targetSchema))
  async listTargets(@BlogParam() blog: Blog, @Query({ schema: pageQuery }) page: PageQuery): Promise<Page<TargetView>> {
    return mapPage(await this.targets.list(blog.id, page), targetView);
  }

  @Get(':id')
  @Operation('Show a target', 200, targetSchema)
  async getTarget(@BlogParam() blog: Blog, @IdParam() id: string): Promise<TargetView> {
    return targetView(await this.find(blog, id));
  }

  @Patch(':id')
  @Operation('Change a target’s settings, and retry what it has not taken', 200, targetSchema)
  async updateTarget(
    @BlogParam() blog: Blog,
    @IdParam() id: string,
    @Body({ schema: targetChanges }) { settings }: z.infer<typeof targetChanges>,
  ): Promise<TargetView> {
    const target = await this.find(blog, id);
    const before = { ...target, secrets: this.readableSecrets(target) };
    await this.targets.setUp(
      id,
      changedSetup(kindNamed(target.kind), before, settings, this.settings.targetPrivateHosts),
    );
    await this.line.restart(id);
    return this.getTarget(blog, id);
  }

  @Delete(':id')
  @Operation('Remove a target; its posts stay there', 204)
  async deleteTarget(@BlogParam() blog: Blog, @IdParam() id: string): Promise<void> {
    await this.targets.remove((await this.find(blog, id)).id);
  }

  @Post(':id/pause')
  @Operation('Hold a target’s deliveries back', 200, targetSchema)
  async pauseTarget(@BlogParam() blog: Blog, @IdParam() id: string): Promise<TargetView> {
    await this.targets.setPaused((await this.find(blog, id)).id, true);
    return this.getTarget(blog, id);
  }

  @Post(':id/resume')
  @Operation('Let a target’s deliveries go on, and retry those that failed', 200, targetSchema)
  async resumeTarget(@BlogParam() blog: Blog, @IdParam() id: string): Promise<TargetView> {
    await this.targets.setPaused((await this.find(blog, id)).id, false);
    await this.line.restart(id);
    return this.getTarget(blog, id);
  }

  @Post(':id/backfill')
  @Operation('Send a target the posts that were published before it was added', 202, queuedSchema)
  async backfillTarget(
    @BlogParam() blog: Blog,
    @IdParam() id: string,
    @Body({ schema: backfillRequest }) { resend }: z.infer<typeof backfillRequest>,
  ): Promise<z.infer<typeof queuedSchema>> {
    return { queued: await this.wants.backfill(await this.find(blog, id), resend) };
  }

  @Post(':id/check')
  @Operation('Try a target’s settings without publishing', 200, checkSchema)
  async checkTarget(@BlogParam() blog: Blog, @IdParam() id: string): Promise<z.infer<typeof checkSchema>> {
    const target = await this.find(blog, id);
    const signal = AbortSignal.timeout(CHECK_SECONDS * 1000);
    const surroundings = { storage: this.storage, privateHosts: this.settings.targetPrivateHosts, signal };
    try {
      const settings = { ...target.settings, ...this.targets.secretsOf(target) };
      return { ok: true, detail: await openTarget(target.kind, settings, surroundings).check() };
    } catch (error) {
      const late = `${target.place} did not answer within ${CHECK_SECONDS} s.`;
      return { ok: false, detail: signal.aborted ? late : maskSecrets(messageOf(error)) };
    }
  }

  private async find(blog: Blog, id: string): Promise<Target> {
    return found(await this.targets.find(blog.id, id), `target ${id}`);
  }

  /** Those that another `MAILROLL_SECRET` sealed are as good as never given. */
  private readableSecrets(target: Target): object {
    try {
      return this.targets.secretsOf(target);
    } catch (error) {
      if (error instanceof SealedByAnotherSecret) return {};
      throw error;
    }
  }
}
