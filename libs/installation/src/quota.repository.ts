import { Injectable } from '@nestjs/common';
import type { Blog } from '#libs/blogs';
import { Database } from '#libs/database';

const MEGABYTE = 2 ** 20;

@Injectable()
export class Quotas {
  constructor(private readonly database: Database) {}

  /** The attachments and renditions of the blog's posts. Raw mail goes by itself in time, so it does not count. */
  async bytesUsedBy(blogId: string): Promise<number> {
    const row = await this.database.row<{ bytes: number }>(
      `SELECT coalesce(sum(bytes), 0)::float8 bytes FROM (
         SELECT blob->>'key', (blob->>'bytes')::bigint bytes
         FROM posts JOIN revisions ON post_id = posts.id, jsonb_array_elements(parts) blob
         WHERE blog_id = $1 AND blob->>'key' IS NOT NULL
         UNION
         SELECT blob->>'key', (blob->>'bytes')::bigint
         FROM posts JOIN photos ON post_id = posts.id, jsonb_array_elements(media->'renditions') blob WHERE blog_id = $1
       ) blobs`,
      [blogId],
    );
    return row?.bytes ?? 0;
  }

  /** Why the blog can take no more photos, in words for the author; null while it can. */
  async whyFull({ id, quotaMegabytes }: Blog): Promise<string | null> {
    if (quotaMegabytes === null || (await this.bytesUsedBy(id)) < quotaMegabytes * MEGABYTE) return null;
    return `The blog has used all ${quotaMegabytes} MB of its storage. Your mail is kept for now: ask whoever runs the blog to make room and replay it.`;
  }
}
