import { Injectable } from '@nestjs/common';
import { Database } from '#libs/database';
import { coverAmong, type Media, type ShownFigure } from '#libs/rendering';
import { authorNameOf, type SortKey, type PublishedPost, postSummary } from './published-post.js';

/** What a list shows of a published post. Its size does not depend on the post's. */
export interface PostPreview extends Omit<PublishedPost, 'blocks' | 'coverId' | 'media' | 'tags'> {
  /** A card with a photo shows none, so its HTML is parsed only on demand. */
  summary(): string;
  /** Its first photos and videos and its cover, in the author's order. Voice memos come after them all. */
  figures: ShownFigure[];
  cover: ShownFigure | undefined;
  /** With those that `figures` leaves out, and without voice memos. */
  figureCount: number;
  /** About what loading the whole post would take. */
  bytes: number;
}

/** As the function `post_previews` gives it. Times are in milliseconds. */
export interface PreviewRow extends Omit<PostPreview, 'summary' | 'cover' | 'figures' | 'datedAt' | 'listedAt'> {
  opening: string;
  coverId: string | null;
  figures: [Omit<ShownFigure, 'media'>, Media][] | null;
  datedAt: number;
  listedAt: number;
}

/** Published posts for lists, which never load a post whole. */
@Injectable()
export class PostPreviewRepository {
  constructor(private readonly database: Database) {}

  /** Newest first, each with its cover and its first `maxFigures` figures. */
  async findBySortKeys(blogId: string, sortKeys: SortKey[], maxFigures = 1): Promise<PostPreview[]> {
    if (sortKeys.length === 0) return [];
    const sql = 'SELECT post_previews($1, $2, $3) previews';
    const found = await this.database.row<{ previews: PreviewRow[] }>(sql, [blogId, sortKeys, maxFigures]);
    return found?.previews.map(previewFromRow) ?? [];
  }
}

export function previewFromRow(row: PreviewRow): PostPreview {
  const { id, slug, place, title, excerpt, isPage, bytes, figureCount } = row;
  const figures = row.figures?.map(([{ id, caption, alt }, media]) => ({ id, caption, alt, media })) ?? [];
  return {
    id,
    slug,
    place,
    title,
    excerpt,
    isPage,
    bytes,
    figureCount,
    figures,
    cover: coverAmong(figures, row.coverId),
    datedAt: new Date(row.datedAt),
    listedAt: new Date(row.listedAt),
    authorName: authorNameOf(row.authorName),
    summary: () => postSummary({ excerpt, blocks: [{ kind: 'text', html: row.opening }] }),
  };
}
