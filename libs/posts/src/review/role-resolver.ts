import { Injectable } from '@nestjs/common';
import { canonicalAddress, ModeratorRepository, SenderRepository } from '#libs/blogs';
import { message } from '#libs/i18n';
import type { Post } from '../post.js';
import type { Actor, ActorRole } from './actor.js';

export const NO_ROLE_REASON = message('denial.noRole');

/** Roles are looked up on each action and never stored in a token, so removing a person revokes their links. */
@Injectable()
export class RoleResolver {
  constructor(
    private readonly senders: SenderRepository,
    private readonly moderators: ModeratorRepository,
  ) {}

  async resolve(post: Post, actor: Actor): Promise<ActorRole | null> {
    if (actor.how === 'api') {
      return { role: 'operator', identity: 'operator', isAuthor: false, needsModerator: false, expired: false };
    }
    if (actor.how === 'session') return this.resolveSignedIn(post, actor);
    const identity = canonicalAddress(actor.who);
    const expired = actor.how !== 'trust' && actor.expired;
    // Adding a person again does not restore the links that their removal revoked.
    const since = actor.how === 'trust' ? undefined : actor.since;
    const isAuthor = identity === canonicalAddress(post.author) && (await this.authorIsStillSender(post, since));
    const moderators = await this.moderators.ofBlog(post.blogId);
    const moderates = moderators.some(
      ({ compared, createdAt }) => compared === identity && (!since || createdAt <= since),
    );
    if (moderates) return { role: 'moderator', identity, isAuthor, needsModerator: false, expired };
    return isAuthor ? { role: 'author', identity, isAuthor, needsModerator: moderators.length > 0, expired } : null;
  }

  async authorIsStillSender({ senderId, author }: Post, since?: Date): Promise<boolean> {
    return senderId !== null && (await this.senders.withAddress(senderId, author, since)) !== null;
  }

  /** The owner acts as a token that is limited to the blog would. */
  private async resolveSignedIn(post: Post, { address, roles }: Actor & { how: 'session' }): Promise<ActorRole | null> {
    const identity = canonicalAddress(address);
    const own = roles.includes('author') ? await this.senders.addressesOfPerson(post.blogId, address) : [];
    const isAuthor = own.includes(canonicalAddress(post.author)) && (await this.authorIsStillSender(post));
    const rights = { identity, isAuthor, needsModerator: false, expired: false };
    if (roles.includes('owner')) return { ...rights, role: 'operator', identity: 'operator' };
    if (roles.includes('moderator')) return { ...rights, role: 'moderator' };
    if (!isAuthor) return null;
    return { ...rights, role: 'author', needsModerator: (await this.moderators.ofBlog(post.blogId)).length > 0 };
  }
}
