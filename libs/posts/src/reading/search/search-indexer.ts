import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { NIL } from 'uuid';
import { distinctTags, tagSlug } from '#libs/rendering';
import { type IndexEntry, SearchIndexRepository, type UnindexedPost } from './search-index.repository.js';
import { indexTerms, searchedText } from './terms.js';

/** Gives published posts their search terms and their tags' addresses, whoever published or restored them. */
@Injectable()
export class SearchIndexer {
  constructor(private readonly index: SearchIndexRepository) {}

  /** Indexes a batch of each blog's newest waiting posts, so that a big blog holds up no other. Resolves to how many. */
  async indexSome(signal?: AbortSignal): Promise<number> {
    let count = 0;
    for (let blogId: string = NIL; !signal?.aborted;) {
      const posts = await this.index.findUnindexed(blogId);
      if (!posts[0]) break;
      blogId = posts[0].blogId;
      const entries = [];
      for (const post of posts) entries.push(await yieldToOthers(indexEntryOf(post)));
      count += await this.index.save(blogId, posts[0].language, entries);
    }
    return count;
  }

  async indexAll(): Promise<void> {
    while ((await this.indexSome()) > 0);
  }
}

function indexEntryOf(post: UnindexedPost): IndexEntry {
  return {
    postId: post.postId,
    revisionId: post.revisionId,
    terms: indexTerms(searchedText(post), post.language),
    tags: distinctTags([...post.categories, ...post.tags]).map((name) => ({ name, address: tagSlug(name) })),
  };
}
