import { Injectable } from '@nestjs/common';
import { Database, newId } from '#libs/database';
import type { Post } from '../post.js';
import { Posts } from '../posts.repository.js';
import { Publishing } from '../publishing/index.js';
import { Decision } from './decision.js';
import { type Action, ruleOn, type Ruling } from './rules.js';

export interface Decider extends Pick<Decision, 'who' | 'how'> {
  /** What they were looking at. An operator, who names none, means the latest. */
  revisionId?: string;
}

/** The only place where consent is given or withdrawn. */
@Injectable()
export class Deciding {
  constructor(
    private readonly posts: Posts,
    private readonly publishing: Publishing,
    private readonly database: Database,
  ) {}

  decide(postId: string, action: Action, { who, how, revisionId }: Decider): Promise<Ruling & { post: Post }> {
    return this.posts.locked(postId, async (before) => {
      const ruling = ruleOn(before, action, revisionId ?? before.latestRevisionId);
      if (ruling.outcome !== 'decided') return { ...ruling, post: before };
      const { blogId, latestRevisionId } = before;
      await this.database
        .table(Decision)
        .insert({ id: newId(), blogId, postId, revisionId: latestRevisionId, action, who, how });
      const post = await this.posts.update(before, ruling.changes);
      if (action !== 'publish') return { ...ruling, post: await this.publishing.takeDown(post) };
      const revision = await this.posts.findRevision(latestRevisionId);
      return { ...ruling, post: await this.publishing.schedule(post, revision?.publishAt ?? null) };
    });
  }
}
