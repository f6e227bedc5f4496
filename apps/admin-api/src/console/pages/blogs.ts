import { type Blog, blogStateOf, blogUrl, FIRST_BLOG_SLUG } from '#libs/blogs';
import type { Page } from '#libs/database';
import { translatorFor } from '#libs/i18n';
import { html, type Html } from '#libs/rendering';
import { counted } from '#libs/text';
import type { BlogNeed, BlogReport } from '../../blogs/blog-use.repository.js';
import type { ConsoleUser } from '../console-user.js';
import { actionRow, detailsLine, pagedList, searchForm, timeElement } from './components.js';
import { openBlogButton } from './dashboard-links.js';
import { consoleButton, consoleForm, type ConsolePage } from './layout.js';

const MEGABYTE = 2 ** 20;

const TITLES: Record<BlogNeed, string> = {
  owner: 'Blogs without an owner',
  room: 'Blogs whose mail waits for room',
  target: 'Blogs that do not reach a target',
  mailbox: 'Blogs with a mailbox that fails',
  parked: 'Blogs with parked work',
  held: 'Blogs with held posts',
};

export function blogsPage(
  blogs: Page<BlogReport>,
  { need, q }: { need?: BlogNeed; q: string },
  user: ConsoleUser,
  publicUrl: string,
): ConsolePage {
  return {
    title: need ? TITLES[need] : 'Blogs',
    section: 'Blogs',
    body: [
      !user.blog && !need && searchForm('Name or owner', q),
      pagedList(blogs, (blog) => card(blog, user, publicUrl), 'There is no such blog.', need ? { need } : { q }),
    ],
  };
}

function card({ blog, use, needs, formerSlugs }: BlogReport, user: ConsoleUser, publicUrl: string): Html {
  const { id, slug, title, visibility, ownerAddress, suspendedAt, deleteAt } = blog;
  const state = blogStateOf(blog);
  const [owner, room, target] = [needs.includes('owner'), needs.includes('room'), needs.includes('target')];
  return html`<article><header><h2 dir="auto"><a href="${blogUrl(publicUrl, blog)}">${title}</a></h2><span class="state${state !== 'active' && ' bad'}">${state === 'active' ? visibility : state}</span></header>
${detailsLine(slug, formerSlugs.length > 0 && `formerly ${formerSlugs.join(', ')}`, !owner && ownerAddress, use?.lastMailAt ? html`last mail ${timeElement(use.lastMailAt)}` : 'no mail yet')}
${use && html`<p>${[counted(use.posts, 'published post'), counted(use.senders, 'sender'), counted(use.subscribers, 'subscriber')].join(', ')}</p>${storageLine(use.bytes, blog)}`}
${deleteAt ? html`<p class="bad">It can be undeleted until ${timeElement(deleteAt)}.</p>` : suspendedAt && html`<p class="bad">Suspended since ${timeElement(suspendedAt)}, with ${counted(use?.waitingMails ?? 0, 'mail')} waiting.</p>`}
${owner && html`<p class="bad">It has no owner, so its warnings reach nobody. Name one with <code>mailroll blogs set ${slug} --owner ADDRESS</code>.</p>`}
${room && html`<p class="bad">Mail waits for room.</p>`}
${target && html`<p class="bad">A target fails, or its deliveries are held back.</p>`}
${needs.includes('mailbox') && html`<p class="bad">A mailbox fails.</p>`}
${needs.includes('parked') && html`<p class="bad">Some of its work is parked.</p>`}
${actionRow(
  !deleteAt && openBlogButton(user, id, 'Open the dashboard'),
  room && openBlogButton(user, id, 'See why mail waits', '/settings/storage'),
  target && openBlogButton(user, id, 'Open its targets', '/settings/targets'),
  !user.blog && state === 'suspended' && consoleButton(user, `blogs/${id}/resume`, 'Resume'),
  !user.blog && state === 'deleted' && consoleButton(user, `blogs/${id}/undelete`, 'Undelete'),
)}${!user.blog && !user.readOnly && !deleteAt && operatorForms(blog, user)}</article>`;
}

function operatorForms({ id, slug, suspendedAt }: Blog, user: ConsoleUser): Html {
  const slugForm = (action: string, label: string, button: string): Html =>
    consoleForm(
      user,
      `blogs/${id}/${action}`,
      html`<label for="${action}-${id}">${label}</label>
<div class="field"><input id="${action}-${id}" name="slug" required maxlength="63" autocapitalize="none" autocomplete="off"><button>${button}</button></div>`,
    );
  const isFirst = slug === FIRST_BLOG_SLUG;
  return html`<details><summary>${isFirst ? 'Suspend' : 'Suspend, rename or delete'}</summary>
${actionRow(!suspendedAt && consoleButton(user, `blogs/${id}/suspend`, 'Suspend it'))}
${!isFirst && [slugForm('rename', 'New slug', 'Rename'), slugForm('delete', `Type “${slug}” to delete it with all that it holds`, 'Delete')]}</details>`;
}

function storageLine(bytes: number, { quotaMegabytes }: Blog): Html {
  const t = translatorFor('en');
  if (!quotaMegabytes) return html`<p>${t.size(bytes)} stored, with no quota</p>`;
  const quota = quotaMegabytes * MEGABYTE;
  return html`<p><label>${t.size(bytes)} of ${t.size(quota)} stored
<meter value="${bytes}" max="${quota}" high="${quota * 0.9}" optimum="0"></meter></label></p>`;
}
