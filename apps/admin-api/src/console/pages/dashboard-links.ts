import type { FastifyReply } from 'fastify';
import { html, type Html } from '#libs/rendering';
import type { ConsoleUser } from '../console-user.js';
import { consoleForm, sendConsolePage } from './layout.js';

/** The pages under a blog's dashboard that the console leads to. */
export const DASHBOARD_PAGES = [
  '',
  '/settings/targets',
  '/settings/storage',
  '/settings/senders',
  '/settings/moderators',
  '/settings/handover',
] as const;

export function openPostButton(user: ConsoleUser, postId: string): Html {
  return consoleForm(user, `posts/${postId}/open`, html`<button>Open the post</button>`);
}

export function openBlogButton(
  user: ConsoleUser,
  blogId: string,
  label: string,
  page: (typeof DASHBOARD_PAGES)[number] = '',
): Html {
  return consoleForm(user, `blogs/${blogId}/open`, html`<button>${label}</button>`, { page });
}

/** Not a redirect, which `form-action 'self'` would stop on its way to the web port. */
export function sendOnward(reply: FastifyReply, url: string): void {
  const body = html`<p><a href="${url}">Go on to the dashboard</a></p>`;
  sendConsolePage(reply.status(200).header('refresh', `0; url=${url}`), undefined, { title: 'Opening…', body });
}
