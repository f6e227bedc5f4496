import type { Page } from '#libs/database';
import { translatorFor } from '#libs/i18n';
import { html, type Html } from '#libs/rendering';
import { counted } from '#libs/text';
import type { BlogNeed, BlogUse } from '../blog-use.repository.js';
import type { ConsoleUser } from '../console-user.js';
import { actionRow, detailsLine, pagedList, searchForm, timeElement } from './components.js';
import { openBlogButton } from './dashboard-links.js';
import type { ConsolePage } from './layout.js';

const MEGABYTE = 2 ** 20;

const TITLES: Record<BlogNeed, string> = {
  owner: 'Blogs without an owner',
  room: 'Blogs whose mail waits for room',
  target: 'Blogs that do not reach a target',
};

export function blogsPage(
  blogs: Page<BlogUse>,
  { need, q }: { need?: BlogNeed; q: string },
  user: ConsoleUser,
): ConsolePage {
  return {
    title: need ? TITLES[need] : 'Blogs',
    section: 'Blogs',
    body: [
      !user.blog && !need && searchForm('Name or owner', q),
      pagedList(blogs, (blog) => card(blog, user), 'There is no such blog.', need ? { need } : { q }),
    ],
  };
}

function card(blog: BlogUse, user: ConsoleUser): Html {
  const { id, slug, title, url, visibility, ownerAddress, posts, senders, subscribers, lastMailAt } = blog;
  return html`<article><header><h2 dir="auto"><a href="${url}">${title}</a></h2><span class="state">${visibility}</span></header>
${detailsLine(slug, !blog.owner && ownerAddress, lastMailAt ? html`last mail ${timeElement(lastMailAt)}` : 'no mail yet')}
<p>${[counted(posts, 'published post'), counted(senders, 'sender'), counted(subscribers, 'subscriber')].join(', ')}</p>
${storageLine(blog)}
${blog.owner && html`<p class="bad">It has no owner, so its warnings reach nobody. Name one with <code>mailroll blogs set ${slug} --owner ADDRESS</code>.</p>`}
${blog.room && html`<p class="bad">Mail waits for room.</p>`}
${blog.target && html`<p class="bad">A target fails, or its deliveries are held back.</p>`}
${actionRow(
  openBlogButton(user, id, 'Open the dashboard'),
  blog.room && openBlogButton(user, id, 'See why mail waits', '/settings/storage'),
  blog.target && openBlogButton(user, id, 'Open its targets', '/settings/targets'),
)}</article>`;
}

function storageLine({ bytes, quotaMegabytes }: BlogUse): Html {
  const t = translatorFor('en');
  if (!quotaMegabytes) return html`<p>${t.size(bytes)} stored, with no quota</p>`;
  const quota = quotaMegabytes * MEGABYTE;
  return html`<p><label>${t.size(bytes)} of ${t.size(quota)} stored
<meter value="${bytes}" max="${quota}" high="${quota * 0.9}" optimum="0"></meter></label></p>`;
}
