import { Body, Controller, Delete, Get, Put, StreamableFile, UnsupportedMediaTypeException } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiProduces } from '@nestjs/swagger';
import type { Blog, Manager } from '#libs/blogs';
import { ICON_TYPES, IconService } from '#libs/owners';
import { Settings } from '#libs/settings';
import { Storage } from '#libs/storage';
import { ManagerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { BlogParam } from '../http/parameters.js';
import { orNotFound } from '../http/problems.js';
import { blogSchema, type BlogView, blogView } from './blog.schemas.js';

@Controller('api/v1/blogs/:slug/icon')
export class IconController {
  constructor(
    private readonly icons: IconService,
    private readonly storage: Storage,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Operation('Download the blog’s icon', 200)
  @ApiProduces('image/png')
  async getIcon(@BlogParam() blog: Blog): Promise<StreamableFile> {
    const key = orNotFound(blog.iconKey, 'icon for this blog');
    return new StreamableFile(await this.storage.read(key), { type: 'image/png' });
  }

  @Put()
  @Operation('Make the blog’s icon from a picture', 200, blogSchema)
  @ApiConsumes(...ICON_TYPES)
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  async setIcon(@BlogParam() blog: Blog, @Body() picture: unknown, @ManagerParam() by: Manager): Promise<BlogView> {
    if (!Buffer.isBuffer(picture)) {
      throw new UnsupportedMediaTypeException(`Send the picture as one of ${ICON_TYPES.join(', ')}.`);
    }
    return blogView(await this.icons.set(blog, picture, by), this.settings.publicUrl);
  }

  @Delete()
  @Operation('Remove the blog’s icon', 204)
  removeIcon(@BlogParam() blog: Blog, @ManagerParam() by: Manager): Promise<void> {
    return this.icons.remove(blog, by);
  }
}
