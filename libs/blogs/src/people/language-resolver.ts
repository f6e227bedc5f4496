import { Injectable } from '@nestjs/common';
import { Database } from '#libs/database';
import { type Translator, translatorFor } from '#libs/i18n';
import type { Blog } from '../blogs/index.js';
import { canonicalAddress, domainEntryOf } from './addresses.js';

@Injectable()
export class LanguageResolver {
  constructor(private readonly database: Database) {}

  /** In the language that this author or moderator has set, else the blog's, and on the blog's clock. */
  async translatorFor(blog: Pick<Blog, 'id' | 'language' | 'timeZone'>, address: string): Promise<Translator> {
    const own = await this.database.row<{ language: string }>(
      `SELECT language FROM (
         SELECT language, CASE WHEN compared = $2 THEN 1 ELSE 3 END rank
         FROM sender_addresses JOIN senders ON senders.id = sender_id
         WHERE sender_addresses.blog_id = $1 AND compared IN ($2, $3)
         UNION ALL SELECT language, 2 FROM moderators WHERE blog_id = $1 AND compared = $2
       ) people WHERE language IS NOT NULL ORDER BY rank LIMIT 1`,
      [blog.id, canonicalAddress(address), domainEntryOf(address)],
    );
    return translatorFor(own?.language ?? blog.language, blog.timeZone);
  }
}
