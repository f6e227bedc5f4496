import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database } from '#libs/database';
import { figuresOf } from '#libs/rendering';
import { DecisionRepository } from '../audit/decision.repository.js';
import type { Edit } from '../edits/edit.js';
import type { Post } from '../post.js';
import { PostRepository } from '../post.repository.js';
import { Revision, type RevisionPart } from '../revision.js';
import type { ActorRole } from './actor.js';
import { isModerating, visibleRevisionIds } from './versions.js';

export type DiscardedChange = Pick<Revision, 'id' | 'title' | 'createdAt'>;

/** Reads a post's revisions as far as one person may see them. Pages, media routes and notices all go through it. */
@Injectable()
export class RevisionAccess {
  constructor(
    private readonly posts: PostRepository,
    private readonly decisions: DecisionRepository,
    private readonly database: Database,
  ) {}

  /** The wanted version if they may see it, or else the newest that they may. Null if there is none. */
  async find(post: Post, by: ActorRole, wantedId?: string): Promise<Revision | null> {
    const ids = visibleRevisionIds(post, by);
    const id = ids.find((one) => one === wantedId) ?? ids[0];
    const revision = id && (await this.posts.findRevision(id));
    return revision ? this.asSeenBy(post, by, revision) : null;
  }

  /** An attachment of any version that they may see. */
  async findPart(post: Post, by: ActorRole, partId: string): Promise<RevisionPart | undefined> {
    for (const id of visibleRevisionIds(post, by)) {
      const part = (await this.find(post, by, id))?.parts.find((one) => one.id === partId);
      if (part) return part;
    }
    return undefined;
  }

  /** Newest first, and without loading their text. */
  async describe(ids: string[]): Promise<DiscardedChange[]> {
    if (ids.length === 0) return [];
    const select = { id: true, title: true, createdAt: true };
    return this.database.table(Revision).find({ select, where: { id: In(ids) }, order: { createdAt: 'DESC' } });
  }

  /** Whether the edit would bring back something that `asSeenBy` keeps from them. */
  async reachesHidden(post: Post, by: ActorRole, base: Revision, edit: Edit): Promise<boolean> {
    const submittedId = isModerating(by) && (await this.decisions.lastRevisionOfAuthor(post));
    if (!submittedId) return false;
    const { restoreTrimmed = [], restoreParts = [], files = {}, revertTo } = edit;
    const { parts } = await this.asSeenBy(post, by, base);
    const wanted = [...restoreParts, ...Object.keys(files).filter((id) => files[id])];
    if (restoreTrimmed.length > 0 || wanted.some((id) => !parts.some((part) => part.id === id))) return true;
    return (
      revertTo !== undefined && revertTo.id !== submittedId && !(await this.decisions.isRewrite(post, revertTo.id))
    );
  }

  /** A moderator gets none of the text and attachments that the author left out when they submitted the post. */
  async asSeenBy(post: Post, by: ActorRole, revision: Revision): Promise<Revision> {
    const submittedId = isModerating(by) && (await this.decisions.lastRevisionOfAuthor(post));
    if (!submittedId) return revision;
    const submitted = submittedId === revision.id ? revision : await this.posts.findRevision(submittedId);
    const shown = shownParts(revision);
    // What a moderator removes afterwards stays, so that they can bring it back. A turned photo keeps its key.
    const removedSince = submitted && submitted.createdAt <= revision.createdAt ? shownParts(submitted) : [];
    const keys = new Set(removedSince.map(({ key }) => key));
    const parts = revision.parts.filter((part) => shown.includes(part) || (part.key && keys.has(part.key)));
    return { ...revision, parts, trimmed: [] };
  }
}

function shownParts({ blocks, parts }: Revision): RevisionPart[] {
  const files = blocks.flatMap((block) => (block.kind === 'file' ? [block.id] : []));
  const ids = new Set([...figuresOf(blocks).map(({ id }) => id), ...files]);
  return parts.filter(({ id }) => ids.has(id));
}
