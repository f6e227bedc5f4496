import { Injectable } from '@nestjs/common';
import { Database } from '#libs/database';
import type { Media } from '#libs/rendering';
import type { Revision } from '../revision.js';
import { authorNameOf, type Place, type PublishedPost } from './published-post.js';

const PUBLISHED = `listings JOIN posts ON posts.id = listings.post_id
  JOIN revisions ON revisions.id = posts.published_revision_id`;

const POSTS = `
  SELECT posts.id, posts.slug, place, listed_at, revisions.title, excerpt, revisions.dated_at, cover_id, blocks,
    (SELECT name FROM senders WHERE id = sender_id) author_name,
    (SELECT coalesce(json_agg(json_build_object('slug', slug, 'name', name)
       ORDER BY array_position(categories || tags, name)), '[]') FROM listing_tags WHERE post_id = posts.id) tags,
    (SELECT json_object_agg(id, media) FROM photos
     WHERE post_id = posts.id AND id = ANY(shown_ids) AND media IS NOT NULL) media
  FROM ${PUBLISHED}`;

type PostRow = Omit<PublishedPost, 'media'> & { media: Record<string, Media> | null };

export type Neighbour = Pick<PublishedPost, 'slug' | 'title'>;

/** The published revisions, and the photos and files in them. Nothing else can be reached through here. */
@Injectable()
export class PublishedPosts {
  constructor(private readonly database: Database) {}

  /** Newest first. */
  async at(blogId: string, places: Place[]): Promise<PublishedPost[]> {
    if (places.length === 0) return [];
    const sql = `${POSTS} WHERE listings.blog_id = $1 AND place = ANY($2) ORDER BY place DESC`;
    return (await this.database.rows<PostRow>(sql, [blogId, places])).map(publishedPost);
  }

  async bySlug(blogId: string, slug: string): Promise<PublishedPost | null> {
    const row = await this.database.row<PostRow>(`${POSTS} WHERE posts.blog_id = $1 AND posts.slug = $2`, [
      blogId,
      slug,
    ]);
    return row && publishedPost(row);
  }

  async neighbours(blogId: string, place: Place): Promise<{ older?: Neighbour; newer?: Neighbour }> {
    const nearest = (side: string, condition: string): string => `
      SELECT '${side}' side, posts.slug, revisions.title
      FROM (SELECT post_id FROM listings WHERE blog_id = $1 AND ${condition} LIMIT 1) ${PUBLISHED}`;
    const rows = await this.database.rows<Neighbour & { side: string }>(
      `${nearest('older', 'place < $2 ORDER BY place DESC')} UNION ALL ${nearest('newer', 'place > $2 ORDER BY place')}`,
      [blogId, place],
    );
    return Object.fromEntries(rows.map(({ side, ...neighbour }) => [side, neighbour]));
  }

  async media(blogId: string, photoId: string): Promise<Media | null> {
    const row = await this.database.row<{ media: Media | null }>(
      'SELECT media FROM photos JOIN listings USING (post_id) WHERE blog_id = $1 AND id = $2 AND id = ANY(shown_ids)',
      [blogId, photoId],
    );
    return row?.media ?? null;
  }

  /** Only a part that a file block offers: the others are originals, or were never meant to be seen. */
  async file(
    blogId: string,
    slug: string,
    partId: string,
  ): Promise<{ key: string; bytes: number; name: string } | null> {
    const revision = await this.database.row<Pick<Revision, 'blocks' | 'parts'>>(
      `SELECT blocks, parts FROM ${PUBLISHED} WHERE posts.blog_id = $1 AND posts.slug = $2`,
      [blogId, slug],
    );
    const block = revision?.blocks.filter((one) => one.kind === 'file').find(({ id }) => id === partId);
    const part = revision?.parts.find(({ id }) => id === partId);
    return block && part?.key ? { key: part.key, bytes: part.bytes, name: block.name } : null;
  }
}

function publishedPost(row: PostRow): PublishedPost {
  return { ...row, authorName: authorNameOf(row.authorName), media: new Map(Object.entries(row.media ?? {})) };
}
