import type { Page } from '#libs/database';
import { storedEnglish } from '#libs/i18n';
import { html, type Html } from '#libs/rendering';
import type { WaitingPost } from '../waiting-post-loader.js';
import { type ConsolePage, tabs } from './layout.js';
import { detailsLine, pagedList, stateBadge, timeElement } from './components.js';

const MAX_THUMBNAILS = 8;

export function postsPage(posts: Page<WaitingPost>, state: 'pending' | 'held'): ConsolePage {
  const empty = state === 'held' ? 'No post is held.' : 'No post waits for a decision.';
  const choice = tabs('State', `state=${state}`, [
    ['state=pending', 'Waiting for a yes'],
    ['state=held', 'Held for an operator'],
  ]);
  return { title: 'Pending posts', section: 'posts', body: [choice, pagedList(posts, card, empty, { state })] };
}

function card({ post, blog, photoIds }: WaitingPost): Html {
  const awaited = post.submitted ? 'waits for a moderator' : post.imported && 'imported';
  const thumbnails = photoIds
    .slice(0, MAX_THUMBNAILS)
    .map((id, index) => html`<img src="/console/photos/${id}" alt="Photo ${index + 1}" loading="lazy">`);
  const more = photoIds.length - thumbnails.length;
  return html`<article><header><h2 dir="auto"><a href="/console/traces/${post.mailId}">${post.title || 'Untitled'}</a></h2>${stateBadge(post.state)}</header>
${detailsLine(post.author, blog, timeElement(post.createdAt), awaited)}
${post.state === 'held' && html`<p>${storedEnglish(post.authentication)}</p>`}
${thumbnails.length > 0 && html`<div class="thumbnails">${thumbnails}${more > 0 && html`<small>and ${more} more</small>`}</div>`}</article>`;
}
