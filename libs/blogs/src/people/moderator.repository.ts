import { Injectable } from '@nestjs/common';
import { Database, isUniqueViolation, newId, type Page, findPage, type PageRequest, prepared } from '#libs/database';
import { message } from '#libs/i18n';
import { RefusalError } from '../management/index.js';
import { canonicalAddress } from './addresses.js';
import { Moderator } from './moderator.js';

@Injectable()
export class ModeratorRepository {
  constructor(private readonly database: Database) {}

  async add(
    blogId: string,
    address: string,
    name: string | null = null,
    language: string | null = null,
  ): Promise<Moderator> {
    const id = newId();
    try {
      await this.database
        .table(Moderator)
        .insert({ id, blogId, address, compared: canonicalAddress(address), name, language });
    } catch (error) {
      throw isUniqueViolation(error) ? new RefusalError(message('owner.refusal.alreadyModerator', { address })) : error;
    }
    return this.database.table(Moderator).findOneByOrFail({ id });
  }

  ofBlog(blogId: string): Promise<Moderator[]> {
    return this.database.rows(prepared('SELECT * FROM moderators WHERE blog_id = $1 ORDER BY id'), [blogId]);
  }

  has(blogId: string, address: string): Promise<boolean> {
    return this.database.table(Moderator).existsBy({ blogId, compared: canonicalAddress(address) });
  }

  find(blogId: string, id: string): Promise<Moderator | null> {
    return this.database.table(Moderator).findOneBy({ blogId, id });
  }

  list(blogId: string, page: PageRequest): Promise<Page<Moderator>> {
    return findPage(this.database.table(Moderator), { blogId }, page);
  }

  async update({ id }: Moderator, changes: Partial<Pick<Moderator, 'name' | 'language'>>): Promise<void> {
    if (Object.keys(changes).length > 0) await this.database.table(Moderator).update({ id }, changes);
  }

  async remove({ id }: Moderator): Promise<void> {
    await this.database.table(Moderator).delete({ id });
  }
}
