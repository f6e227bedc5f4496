import { Injectable } from '@nestjs/common';
import { Blogs, blogUrl, postUrl, Senders } from '#libs/blogs';
import { type Delivery, Photos, Posts } from '#libs/posts';
import { figuresOf } from '#libs/rendering';
import { Settings } from '#libs/settings';
import type { OutgoingPost, PostName } from '#libs/targets';
import { excerptOf } from './excerpt.js';

/** Gathers what a target may see of a post: what its wanted revision shows, and nothing that was set aside. */
@Injectable()
export class OutgoingPosts {
  constructor(
    private readonly blogs: Blogs,
    private readonly senders: Senders,
    private readonly posts: Posts,
    private readonly photos: Photos,
    private readonly settings: Settings,
  ) {}

  /** `post` is null if it should not be at the target. */
  async of(delivery: Delivery): Promise<{ name: PostName; post: OutgoingPost | null }> {
    const { blogId, postId: id, postSlug: slug, postDate: date, wantedRevisionId } = delivery;
    const blog = await this.blogs.get(blogId);
    const name = { id, slug, date, url: postUrl(this.settings.publicUrl, blog, slug) };
    const revision = wantedRevisionId && (await this.posts.findRevision(wantedRevisionId));
    if (!revision) return { name, post: null };

    const { title, tags, categories, blocks, parts } = revision;
    const senderId = (await this.posts.find(id))?.senderId;
    const sender = senderId ? await this.senders.find(blogId, senderId) : null;
    const rendered = new Map((await this.photos.ofPost(id)).map((photo) => [photo.id, photo.media]));
    const media = new Map(
      figuresOf(blocks).flatMap(({ id }) => {
        const ready = rendered.get(id);
        return ready ? [[id, ready] as const] : [];
      }),
    );
    const files = new Map(
      blocks.flatMap((block) => {
        if (block.kind !== 'file') return [];
        const part = parts.find((candidate) => candidate.id === block.id);
        return part?.key
          ? [[block.id, { key: part.key, name: block.name, type: part.type, bytes: part.bytes }] as const]
          : [];
      }),
    );
    const post: OutgoingPost = {
      ...name,
      revisionId: revision.id,
      title,
      excerpt: revision.excerpt ?? excerptOf(blocks),
      tags,
      categories,
      authorName: sender?.name ?? null,
      blocks,
      media,
      files,
      coverId: [revision.coverId, ...media.keys()].find((id) => id && media.has(id)) ?? null,
      renditionUrl: (id, rendition) => `${blogUrl(this.settings.publicUrl, blog)}media/${id}/${rendition.name}`,
    };
    return { name, post };
  }
}
