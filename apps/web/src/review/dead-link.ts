import { type ArgumentsHost, Catch, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { html } from '#libs/rendering';
import { messagePage, NO_BLOG } from './pages/frame.js';

export const GUESS_WINDOW_SECONDS = 60;

const ANSWERS = {
  unknown: [404, 'This link leads nowhere', 'Check that all of it was copied. If it was, its post has been deleted.'],
  ended: [410, 'This link has ended', 'The address that it was sent to may no longer act on this blog.'],
  'too-many': [429, 'Too many wrong links', 'Wait a minute, then open the link straight from the mail.'],
} as const;

export class DeadLink extends Error {
  constructor(readonly kind: keyof typeof ANSWERS) {
    super(ANSWERS[kind][1]);
  }
}

/** The answer names neither the blog nor the post. */
@Catch(DeadLink)
export class DeadLinkFilter implements ExceptionFilter {
  catch({ kind }: DeadLink, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const [status, title, text] = ANSWERS[kind];
    if (kind === 'too-many') reply.header('retry-after', GUESS_WINDOW_SECONDS);
    messagePage(NO_BLOG, title, html`<p>${text}</p>`).sendOnce(reply, status);
  }
}
