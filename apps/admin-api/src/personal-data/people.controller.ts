import { Body, Controller, Post, StreamableFile } from '@nestjs/common';
import { ApiProduces } from '@nestjs/swagger';
import type { Manager } from '#libs/blogs';
import { ManagerParam } from '../access/caller.js';
import { Operation } from '../http/operation.js';
import { BlogBySlugPipe } from '../http/parameters.js';
import { PersonEraser } from './person-eraser.js';
import { PersonExporter } from './person-exporter.js';
import { type PersonQuery, PersonRepository } from './person.repository.js';
import {
  type ErasureReport,
  erasureReportSchema,
  type Holdings,
  holdingsSchema,
  type PersonInput,
  personInput,
} from './person.schemas.js';

@Controller('api/v1/people')
export class PeopleController {
  constructor(
    private readonly people: PersonRepository,
    private readonly exporter: PersonExporter,
    private readonly eraser: PersonEraser,
    private readonly blogBySlug: BlogBySlugPipe,
  ) {}

  @Post('find')
  @Operation('Count what is held about a person, and change nothing', 200, holdingsSchema)
  async findPerson(@Body({ schema: personInput }) input: PersonInput): Promise<Holdings> {
    return this.people.holdingsOf(await this.queryOf(input));
  }

  @Post('export')
  @Operation('Download all that is held about a person, as a ZIP archive', 200)
  @ApiProduces('application/zip')
  async exportPerson(@Body({ schema: personInput }) input: PersonInput): Promise<StreamableFile> {
    const found = await this.people.find(await this.queryOf(input));
    const disposition = 'attachment; filename="person.zip"';
    return new StreamableFile(this.exporter.zip(input.address, found), { type: 'application/zip', disposition });
  }

  @Post('erase')
  @Operation('Erase a person with their posts, mail and comments, for good', 200, erasureReportSchema)
  async erasePerson(
    @Body({ schema: personInput }) input: PersonInput,
    @ManagerParam() by: Manager,
  ): Promise<ErasureReport> {
    return this.eraser.erase(await this.queryOf(input), by);
  }

  private async queryOf({ blog, ...rest }: PersonInput): Promise<PersonQuery> {
    return { ...rest, blogId: await this.blogBySlug.idOf(blog) };
  }
}
