import type { Page } from '#libs/database';
import { html, type Html } from '#libs/rendering';
import type { WaitingPost } from '../waiting-posts.js';
import { type ConsolePage, tabs } from './layout.js';
import { facts, listOf, stateOf, timeOf } from './pieces.js';

const MOST_THUMBNAILS = 8;

export function postsPage(posts: Page<WaitingPost>, state: 'pending' | 'held'): ConsolePage {
  const empty = state === 'held' ? 'No post is held.' : 'No post waits for a decision.';
  const choice = tabs('State', `state=${state}`, [
    ['state=pending', 'Waiting for a yes'],
    ['state=held', 'Held for an operator'],
  ]);
  return { title: 'Pending posts', section: 'posts', body: [choice, listOf(posts, card, empty, { state })] };
}

function card({ post, blog, photoIds }: WaitingPost): Html {
  const awaited = post.submitted ? 'waits for a moderator' : post.imported && 'imported';
  const thumbnails = photoIds
    .slice(0, MOST_THUMBNAILS)
    .map((id, index) => html`<img src="/console/photos/${id}" alt="Photo ${index + 1}" loading="lazy">`);
  const more = photoIds.length - thumbnails.length;
  return html`<article><header><h2 dir="auto"><a href="/console/traces/${post.mailId}">${post.title || 'Untitled'}</a></h2>${stateOf(post.state)}</header>
${facts(post.author, blog, timeOf(post.createdAt), awaited)}
${post.state === 'held' && html`<p>${post.authentication}</p>`}
${thumbnails.length > 0 && html`<div class="thumbnails">${thumbnails}${more > 0 && html`<small>and ${more} more</small>`}</div>`}</article>`;
}
