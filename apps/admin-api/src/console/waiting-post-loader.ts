import { Injectable } from '@nestjs/common';
import { BlogRepository } from '#libs/blogs';
import type { Page, PageRequest } from '#libs/database';
import { PhotoRepository, type Post, PostRepository } from '#libs/posts';

export interface WaitingPost {
  post: Post;
  blog: string;
  /** Those that its latest revision shows, in order. */
  photoIds: string[];
}

@Injectable()
export class WaitingPostLoader {
  constructor(
    private readonly postRepository: PostRepository,
    private readonly photoRepository: PhotoRepository,
    private readonly blogRepository: BlogRepository,
  ) {}

  async list(
    filters: Partial<Pick<Post, 'blogId' | 'state' | 'imported'>>,
    page: PageRequest,
  ): Promise<Page<WaitingPost>> {
    const { items, next } = await this.postRepository.list(filters, page);
    return { items: await Promise.all(items.map((post) => this.withDetails(post))), next };
  }

  private async withDetails(post: Post): Promise<WaitingPost> {
    const figureIds = await this.postRepository.figureIdsOf(post.latestRevisionId);
    const rendered = new Set(
      (await this.photoRepository.ofPost(post.id)).filter(({ media }) => media).map(({ id }) => id),
    );
    const photoIds = figureIds.filter((id) => rendered.has(id));
    return { post, blog: (await this.blogRepository.get(post.blogId)).slug, photoIds };
  }
}
