import { Injectable } from '@nestjs/common';
import { Database, prepared } from '#libs/database';
import { type Translator, translatorFor } from '#libs/i18n';
import type { Blog } from '../blogs/index.js';
import { addressHash, canonicalAddress, domainEntryOf } from './addresses.js';

@Injectable()
export class LanguageResolver {
  constructor(private readonly database: Database) {}

  /** In the language that this person has set, else the blog's, and on the blog's clock. */
  async translatorFor(blog: Pick<Blog, 'id' | 'language' | 'timeZone'>, address: string): Promise<Translator> {
    return translatorFor((await this.languageOf(blog.id, address)) ?? blog.language, blog.timeZone);
  }

  async languageOf(blogId: string, address: string): Promise<string | null> {
    const own = await this.database.row<{ language: string }>(
      prepared(`SELECT language FROM (
         SELECT language, CASE WHEN compared = $2 THEN 1 ELSE 4 END rank
         FROM sender_addresses JOIN senders ON senders.id = sender_id
         WHERE sender_addresses.blog_id = $1 AND compared IN ($2, $3)
         UNION ALL SELECT language, 2 FROM moderators WHERE blog_id = $1 AND compared = $2
         UNION ALL SELECT language, 3 FROM person_languages WHERE blog_id = $1 AND hash = $4
       ) people WHERE language IS NOT NULL ORDER BY rank LIMIT 1`),
      [blogId, canonicalAddress(address), domainEntryOf(address), addressHash(blogId, address)],
    );
    return own?.language ?? null;
  }

  /** For someone who has no row of their own: a person at an allowed domain, or an owner who does not post. */
  async remember(blogId: string, address: string, language: string | null): Promise<void> {
    const key = [blogId, addressHash(blogId, address)];
    await this.database.rows('DELETE FROM person_languages WHERE blog_id = $1 AND hash = $2', key);
    if (!language) return;
    const sql = 'INSERT INTO person_languages (blog_id, hash, language) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING';
    await this.database.rows(sql, [...key, language]);
  }
}
