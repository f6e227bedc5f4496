import { Body, Controller, ForbiddenException, Get, Post, Req, Res, UseFilters, UseGuards } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { Settings } from '#libs/settings';
import { Authenticator } from '../access/authenticator.js';
import { sessionCookie, isSameOrigin, sessionSecretOf } from './session-cookie.js';
import { ConsoleFilter } from './console.filter.js';
import { sendConsolePage } from './pages/layout.js';
import { signInPage } from './pages/sign-in.js';
import { ConsoleSessionRepository } from './console-session.repository.js';
import { returnPath } from './return-path.js';
import { CROSS_ORIGIN_FORM, SignedInGuard } from './console-user.js';

const signInForm = z.object({ token: z.string().trim() });

@ApiExcludeController()
@Controller()
@UseFilters(ConsoleFilter)
export class SignInController {
  constructor(
    private readonly authenticator: Authenticator,
    private readonly consoleSessionRepository: ConsoleSessionRepository,
    private readonly settings: Settings,
  ) {}

  /** Also for the address of a form, which a browser shows after signing in has failed or a session has ended. */
  @Get(['', 'console/*'])
  redirectToOverview(@Res() reply: FastifyReply): void {
    void reply.redirect('/console', 303);
  }

  @Post('console/sign-in')
  async signIn(
    @Body({ schema: signInForm }) { token }: z.infer<typeof signInForm>,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    if (!isSameOrigin(request)) throw new ForbiddenException(CROSS_ORIGIN_FORM);
    const caller = await this.authenticator.callerForToken(token);
    if (!caller) {
      const wait = this.authenticator.countWrongToken(request.ip);
      const complaint = wait > 0 ? `Too many wrong tokens. Wait ${wait} seconds.` : 'This token is not valid.';
      return sendConsolePage(reply.status(wait > 0 ? 429 : 401), undefined, signInPage(complaint));
    }
    const cookie = sessionCookie(
      request,
      await this.consoleSessionRepository.open(caller.tokenId),
      this.settings.consoleHours * 3600,
    );
    // The form is shown at the address that was asked for, so a link to a trace survives signing in.
    void reply.header('set-cookie', cookie).redirect(returnPath(request.headers.referer), 303);
  }

  @Post('console/sign-out')
  @UseGuards(SignedInGuard)
  async signOut(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    await this.consoleSessionRepository.close(sessionSecretOf(request) ?? '');
    void reply.header('set-cookie', sessionCookie(request, '', 0)).redirect('/console', 303);
  }
}
