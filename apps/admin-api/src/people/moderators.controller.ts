import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import {
  type Blog,
  type Manager,
  type Moderator,
  moderatorInput,
  ModeratorRepository,
  ModeratorService,
  newModeratorInput,
} from '#libs/blogs';
import type { Page } from '#libs/database';
import { InvitationService } from '#libs/owners';
import { ManagerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { BlogParam, IdParam } from '../http/parameters.js';
import { orNotFound } from '../http/problems.js';
import { mapPage, type PageQuery, pageQuery, pageSchema } from '../http/schemas.js';

const newModerator = newModeratorInput.meta({ example: { address: 'editor@example.org' } });

const moderatorChanges = moderatorInput.meta({ example: {} });

const moderatorSchema = z
  .object({ id: z.uuid(), address: z.string(), name: z.string().nullable(), language: z.string().nullable() })
  .meta({ id: 'Moderator' });

type ModeratorView = z.infer<typeof moderatorSchema>;

@Controller('api/v1/blogs/:slug/moderators')
export class ModeratorsController {
  constructor(
    private readonly moderators: ModeratorRepository,
    private readonly moderatorService: ModeratorService,
    private readonly invitations: InvitationService,
  ) {}

  @Post()
  @Operation('Name a moderator', 201, moderatorSchema)
  async createModerator(
    @BlogParam() blog: Blog,
    @Body({ schema: newModerator }) input: z.infer<typeof newModerator>,
    @ManagerParam() by: Manager,
  ): Promise<ModeratorView> {
    return moderatorView(await this.moderatorService.add(blog.id, input, by));
  }

  @Get()
  @Operation('List a blog’s moderators', 200, pageSchema(moderatorSchema))
  async listModerators(
    @BlogParam() blog: Blog,
    @Query({ schema: pageQuery }) page: PageQuery,
  ): Promise<Page<ModeratorView>> {
    return mapPage(await this.moderators.list(blog.id, page), moderatorView);
  }

  @Patch(':id')
  @Operation('Change a moderator’s name or language', 200, moderatorSchema)
  async updateModerator(
    @BlogParam() blog: Blog,
    @IdParam() id: string,
    @Body({ schema: moderatorChanges }) changes: z.infer<typeof moderatorChanges>,
    @ManagerParam() by: Manager,
  ): Promise<ModeratorView> {
    await this.moderatorService.change(await this.moderator(blog, id), changes, by);
    return moderatorView(await this.moderator(blog, id));
  }

  @Post(':id/invite')
  @Operation('Mail a moderator how to moderate', 204)
  async inviteModerator(@BlogParam() blog: Blog, @IdParam() id: string, @ManagerParam() by: Manager): Promise<void> {
    await this.invitations.inviteModerator(await this.moderator(blog, id), by);
  }

  @Delete(':id')
  @Operation('Remove a moderator, which ends their links', 204)
  async deleteModerator(@BlogParam() blog: Blog, @IdParam() id: string, @ManagerParam() by: Manager): Promise<void> {
    await this.moderatorService.remove(await this.moderator(blog, id), by);
  }

  private async moderator(blog: Blog, id: string): Promise<Moderator> {
    return orNotFound(await this.moderators.find(blog.id, id), `moderator ${id}`);
  }
}

function moderatorView({ id, address, name, language }: Moderator): ModeratorView {
  return { id, address, name, language };
}
