import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import {
  type CompletedSignIn,
  digitsOfCode,
  type Session,
  SessionRepository,
  SIGN_IN_CLIENT_MINUTES,
  type SigningInBrowser,
  SignInMailer,
  SignInService,
  spellingsOfAddress,
} from '#libs/sessions';
import { mailLeaves, Settings } from '#libs/settings';
import { clientCountersOf } from '#libs/tokens';
import { Requires } from '../dashboard/access.js';
import { DashboardCookies } from '../dashboard/cookies.js';
import { browserTranslator } from '../dashboard/refusal.js';
import { dashboardRoot } from '../dashboard/request-checks.js';
import { readFields } from '../review/forms/fields.js';
import { addressPage, codePage, linkPage, type SignInView } from './sign-in-pages.js';

/** Longer than the work for a known address takes, so that the time does not tell one from an unknown one. */
const ANSWER_AFTER_MS = 300;
const BROWSER_COOKIE_SECONDS = 3 * 3600;

/** Mail scanners open every link, so only a POST signs anyone in. */
@Controller('-/sign-in')
@Requires('anyone')
export class SignInFormController {
  private readonly root: string;

  constructor(
    private readonly mailer: SignInMailer,
    private readonly signInService: SignInService,
    private readonly sessions: SessionRepository,
    private readonly cookies: DashboardCookies,
    private readonly settings: Settings,
  ) {
    this.root = dashboardRoot(settings.publicUrl);
  }

  @Get()
  async showForm(@Query() query: unknown, @Res() reply: FastifyReply): Promise<void> {
    // Marked now, so that after a double tap both mails' codes are this browser's.
    this.markBrowser(reply);
    const next = nextPathIn(query);
    const dashboardUrl = (await this.heldSession(reply)) && this.root + (next ?? '/');
    addressPage(this.viewFor(reply), { next, dashboardUrl }).sendUncached(reply);
  }

  @Post()
  async askForMail(@Body() body: unknown, @Res() reply: FastifyReply): Promise<void> {
    const [typed, nextPath] = [readFields(body).get('address') ?? '', nextPathIn(body)];
    const spellings = spellingsOfAddress(typed);
    if (spellings.length === 0) {
      return addressPage(this.viewFor(reply), { next: nextPath, mistyped: typed }).sendUncached(reply, 400);
    }
    const browser = this.markBrowser(reply);
    const client = clientCountersOf(reply.request)[0]?.name ?? '';
    const pause = sleep(ANSWER_AFTER_MS);
    const { isOverLimit } = await this.mailer.request({ spellings, browser, client, nextPath });
    await pause;
    if (!isOverLimit) return void reply.redirect(`${this.root}/sign-in/code`, 303);
    reply.header('retry-after', SIGN_IN_CLIENT_MINUTES * 60);
    codePage(this.viewFor(reply), { isOverLimit }).sendUncached(reply, 429);
  }

  @Get('code')
  showCodeForm(@Res() reply: FastifyReply): void {
    codePage(this.viewFor(reply)).sendUncached(reply);
  }

  @Post('code')
  async useCode(@Body() body: unknown, @Res() reply: FastifyReply): Promise<void> {
    const digits = digitsOfCode(readFields(body).get('code') ?? '');
    if (!digits) return codePage(this.viewFor(reply), { error: 'signIn.notACode' }).sendUncached(reply, 400);
    const pause = sleep(ANSWER_AFTER_MS);
    const completed = await this.signInService.useCode(digits, this.browserOf(reply));
    if (completed) return this.enter(reply, completed);
    await pause;
    // One answer for every cause: counting tries aloud would show whether a mail was sent.
    codePage(this.viewFor(reply), { error: 'signIn.wrongCode' }).sendUncached(reply, 400);
  }

  @Get(':link')
  async showButton(@Param('link') link: string, @Res() reply: FastifyReply): Promise<void> {
    const signIn = await this.signInService.findByLink(link);
    if (!signIn) return this.refuseLink(reply);
    this.markBrowser(reply);
    linkPage(this.viewFor(reply), link, signIn).sendUncached(reply);
  }

  @Post(':link')
  async useLink(@Param('link') link: string, @Res() reply: FastifyReply): Promise<void> {
    const completed = await this.signInService.useLink(link, this.browserOf(reply));
    if (completed) await this.enter(reply, completed);
    else this.refuseLink(reply);
  }

  /** Its cookie is kept, so that the code of an earlier mail still works after asking again. */
  private markBrowser(reply: FastifyReply): string {
    const held = this.cookies.read(reply.request, 'sign-in') ?? '';
    const cookie = /^[0-9a-f]{32}$/.test(held) ? held : randomBytes(16).toString('hex');
    this.cookies.set(reply, 'sign-in', cookie, BROWSER_COOKIE_SECONDS);
    return cookie;
  }

  private browserOf({ request }: FastifyReply): SigningInBrowser {
    const isSignedIn = this.cookies.read(request, 'session') !== undefined;
    return { cookie: this.cookies.read(request, 'sign-in'), userAgent: request.headers['user-agent'], isSignedIn };
  }

  private async heldSession({ request }: FastifyReply): Promise<Session | null> {
    const secret = this.cookies.read(request, 'session');
    return secret ? this.sessions.resume(secret) : null;
  }

  private async enter(reply: FastifyReply, { session, secret, nextPath }: CompletedSignIn): Promise<void> {
    const replaced = await this.heldSession(reply);
    if (replaced) await this.sessions.end([replaced.id]);
    this.cookies.set(reply, 'session', secret, (session.expiresAt.getTime() - session.createdAt.getTime()) / 1000);
    void reply.redirect(this.root + (nextPath ?? '/'), 303);
  }

  private refuseLink(reply: FastifyReply): void {
    addressPage(this.viewFor(reply), { linkHasEnded: true }).sendUncached(reply, 410);
  }

  private viewFor({ request }: FastifyReply): SignInView {
    const sendsMail = mailLeaves(this.settings);
    return { t: browserTranslator(request), path: `${this.root}/sign-in`, sendsMail };
  }
}

/** Only a page of a blog's dashboard. */
function nextPathIn(fields: unknown): string | null {
  const next = readFields(fields).get('next') ?? '';
  return /^\/blogs\/[\w/-]{1,200}(\?[\w%&=+.*-]{1,300})?$/.test(next) ? next : null;
}
