import type { FastifyReply } from 'fastify';
import { html } from '#libs/rendering';
import { renderPage } from '../pages/layout.js';
import { localeOf } from '../pages/locale.js';
import type { BlogSite } from './blog-site.js';
import type { PasswordProblem } from './password-checker.js';

/** It shows the blog's title and nothing else of it. `next` is a path within the blog. */
export function sendLockedPage(
  reply: FastifyReply,
  { blog, root }: BlogSite,
  next: string,
  problem?: PasswordProblem,
): void {
  const { t } = localeOf(blog);
  const main = html`<div class="heading">
<h1>${t('blog.locked')}</h1>
<form class="field" method="post" action="${root}unlock">
<input type="hidden" name="next" value="${next}">
<input type="password" name="password" aria-label="${t('blog.password')}" placeholder="${t('blog.password')}" autocomplete="current-password" required autofocus>
<button>${t('blog.enter')}</button>
</form>
${problem && html`<p class="note" role="alert">${t(`blog.${problem}`)}</p>`}
</div>`;
  const page = renderPage(blog, { title: t('blog.password'), home: null, main });
  if (problem === 'tooManyTries') page.sendUncached(reply, 429);
  else page.sendUncached(reply.header('www-authenticate', 'Form'), 401);
}
