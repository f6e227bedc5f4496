import { Injectable } from '@nestjs/common';
import { SenderRepository } from '#libs/blogs';
import type { PostViewer } from '#libs/posts';
import type { Member } from '../access.js';

@Injectable()
export class PostViewers {
  constructor(private readonly senders: SenderRepository) {}

  /** With `onlyOwn`, a moderator or owner sees what an author would. */
  async of({ blog, address, roles }: Member, onlyOwn = false): Promise<PostViewer> {
    const addresses = address && roles.includes('author') ? await this.senders.addressesOfPerson(blog.id, address) : [];
    const others = roles.includes('owner') ? 'all' : roles.includes('moderator') ? 'submitted' : 'none';
    return { blogId: blog.id, addresses, others: onlyOwn ? 'none' : others };
  }
}
