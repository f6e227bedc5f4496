import { Body, Controller, ForbiddenException, Get, Post, Req, Res, UseFilters, UseGuards } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { Settings } from '#libs/settings';
import { Callers } from '../access/callers.js';
import { cookieFor, isFromOwnPage, secretIn } from './browser.js';
import { ConsoleFilter } from './console.filter.js';
import { sendPage } from './pages/layout.js';
import { signInPage } from './pages/sign-in.js';
import { Sessions } from './sessions.repository.js';
import { FOREIGN_FORM, SignedIn } from './visit.js';

const signInForm = z.object({ token: z.string().trim() });

@ApiExcludeController()
@Controller()
@UseFilters(ConsoleFilter)
export class SignInController {
  constructor(
    private readonly callers: Callers,
    private readonly sessions: Sessions,
    private readonly settings: Settings,
  ) {}

  @Get(['', 'console'])
  enter(@Res() reply: FastifyReply): void {
    void reply.redirect('/console/posts', 303);
  }

  @Post('console/sign-in')
  async signIn(
    @Body({ schema: signInForm }) { token }: z.infer<typeof signInForm>,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    if (!isFromOwnPage(request)) throw new ForbiddenException(FOREIGN_FORM);
    const caller = await this.callers.withToken(token);
    if (!caller) {
      const wait = this.callers.countWrongToken(request.ip);
      const complaint = wait > 0 ? `Too many wrong tokens. Wait ${wait} seconds.` : 'This token is not valid.';
      return sendPage(reply.status(wait > 0 ? 429 : 401), undefined, signInPage(complaint));
    }
    const cookie = cookieFor(request, await this.sessions.open(caller.tokenId), this.settings.consoleHours * 3600);
    void reply.header('set-cookie', cookie).redirect(pageBefore(request), 303);
  }

  @Post('console/sign-out')
  @UseGuards(SignedIn)
  async signOut(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    await this.sessions.close(secretIn(request) ?? '');
    void reply.header('set-cookie', cookieFor(request, '', 0)).redirect('/console', 303);
  }
}

/** The form is shown at the address that was asked for, so a link to a trace survives signing in. */
function pageBefore({ headers: { referer = '' } }: FastifyRequest): string {
  return /\/console\/(posts|mailboxes|parked|traces(\/[\w-]+)?)(\?[\w%&=+.*-]*)?$/.exec(referer)?.[0] ?? '/console';
}
