import { Controller, Param, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { message } from '#libs/i18n';
import { SessionRepository } from '#libs/sessions';
import { BLOG_DASHBOARD, type Member, Requires, SignedIn, type Visitor } from './access.js';
import { DashboardCookies } from './cookies.js';
import { DashboardPages } from './dashboard-pages.js';
import { notInDashboard } from './refusal.js';

@Controller()
export class SignOutController {
  constructor(
    private readonly sessions: SessionRepository,
    private readonly cookies: DashboardCookies,
    private readonly pages: DashboardPages,
  ) {}

  @Post(`${BLOG_DASHBOARD}/you/sessions/:id/end`)
  @Requires('author')
  async endSession(@SignedIn() member: Member, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    const siblings = await this.sessions.siblingsOf(member.session);
    if (!siblings.some((session) => session.id === id)) throw notInDashboard();
    await this.sessions.end([id]);
    this.pages.redirect(reply, `${member.base}/you`, message('you.sessionEnded'));
  }

  @Post('-/sign-out')
  @Requires('session', { readOnly: true })
  async signOut(@SignedIn() visitor: Visitor, @Res() reply: FastifyReply): Promise<void> {
    await this.sessions.end([visitor.session.id]);
    this.leave(reply, visitor);
  }

  @Post('-/sign-out-everywhere')
  @Requires('session')
  async signOutEverywhere(@SignedIn() visitor: Visitor, @Res() reply: FastifyReply): Promise<void> {
    const { session } = visitor;
    if (session.address && !session.tokenName) await this.sessions.endAllOf(session.address);
    else await this.sessions.end((await this.sessions.siblingsOf(session)).map(({ id }) => id));
    this.leave(reply, visitor);
  }

  private leave(reply: FastifyReply, { root }: Visitor): void {
    this.cookies.clear(reply, 'session');
    // For the pages that were kept for Back.
    reply.header('clear-site-data', '"cache"');
    this.pages.redirect(reply, `${root}/sign-in`);
  }
}
