import { Controller, Get, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { MembershipRepository } from '#libs/sessions';
import { BLOG_DASHBOARD, type Member, Requires, SignedIn, type Visitor } from './access.js';
import { card, itemList, postForm, submitButton } from './components.js';
import { DashboardPages } from './dashboard-pages.js';
import { barePage } from './layout.js';

@Controller()
export class DashboardHomeController {
  constructor(
    private readonly memberships: MembershipRepository,
    private readonly pages: DashboardPages,
  ) {}

  @Get('-')
  @Requires('session')
  async chooseBlog(@SignedIn() visitor: Visitor, @Res() reply: FastifyReply): Promise<void> {
    const { session, root, t } = visitor;
    const memberships = await this.memberships.ofSession(session);
    const blogs = memberships.map(({ slug, title }) => ({ title, detail: slug, href: `${root}/blogs/${slug}` }));
    if (blogs.length === 1 && blogs[0]) return this.pages.redirect(reply, blogs[0].href);
    const signOut = postForm(visitor, `${root}/sign-out`, submitButton(t('you.signOutButton'), 'quiet'));
    barePage(t, { title: t('dashboard.chooseBlogTitle'), main: [card(null, itemList(blogs)), signOut] }).sendUncached(
      reply,
    );
  }

  @Get(BLOG_DASHBOARD)
  @Requires('author')
  openFirstSection(@SignedIn() member: Member, @Res() reply: FastifyReply): void {
    const onlyModerates = member.roles.every((role) => role === 'moderator');
    this.pages.redirect(reply, `${member.base}/${onlyModerates ? 'queue' : 'posts'}`);
  }
}
