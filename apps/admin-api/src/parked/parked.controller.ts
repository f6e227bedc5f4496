import { Controller, Get, Post, Query } from '@nestjs/common';
import type { z } from 'zod';
import type { Manager } from '#libs/blogs';
import { ConflictError, type Page } from '#libs/database';
import { ManagerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { IdParam, BlogBySlugPipe } from '../http/parameters.js';
import { orNotFound } from '../http/problems.js';
import { mapPage, pageSchema } from '../http/schemas.js';
import { type ParkedWork, ParkedWorkRepository } from './parked-work.repository.js';
import {
  parkedFilters,
  parkedQuery,
  parkedSchema,
  type ParkedView,
  parkedView,
  retriedSchema,
} from './parked.schemas.js';
import { ParkedWorkService } from './parked-work.service.js';

@Controller('api/v1/parked')
export class ParkedController {
  constructor(
    private readonly parked: ParkedWorkRepository,
    private readonly parkedWorkService: ParkedWorkService,
    private readonly blogBySlug: BlogBySlugPipe,
  ) {}

  @Get()
  @Operation('List the work of every job that waits for an operator', 200, pageSchema(parkedSchema))
  async listParked(
    @Query({ schema: parkedQuery }) { blog, job, ...page }: z.infer<typeof parkedQuery>,
  ): Promise<Page<ParkedView>> {
    return mapPage(await this.parked.list({ blogId: await this.blogBySlug.idOf(blog), job }, page), parkedView);
  }

  @Post('retry')
  @Operation('Retry all parked or failing work now, or that of one blog or job', 202, retriedSchema)
  async retryAllParked(
    @Query({ schema: parkedFilters }) { blog, job }: z.infer<typeof parkedFilters>,
    @ManagerParam() by: Manager,
  ): Promise<z.infer<typeof retriedSchema>> {
    return { retried: await this.parkedWorkService.retryAll({ blogId: await this.blogBySlug.idOf(blog), job }, by) };
  }

  @Post(':id/retry')
  @Operation('Retry parked or failing work now; the reply shows it as it was', 202, parkedSchema)
  async retryParked(@IdParam() id: string, @ManagerParam() by: Manager): Promise<ParkedView> {
    const row = orNotFound(await this.parked.find({ id, orFailing: true }), `parked or failing work ${id}`);
    return viewOrConflict(await this.parkedWorkService.retry(row, by), row);
  }

  @Post(':id/discard')
  @Operation('Give up on parked work; the reply shows it as it was', 200, parkedSchema)
  async discardParked(@IdParam() id: string, @ManagerParam() by: Manager): Promise<ParkedView> {
    const row = orNotFound(await this.parked.find({ id }), `parked work ${id}`);
    return viewOrConflict(await this.parkedWorkService.discard(row, by), row);
  }
}

function viewOrConflict(done: boolean, row: ParkedWork): ParkedView {
  if (!done) throw new ConflictError('This work has just been retried or discarded by someone else.');
  return parkedView(row);
}
