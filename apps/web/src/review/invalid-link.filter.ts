import { type ArgumentsHost, Catch, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { translatorFor } from '#libs/i18n';
import { html } from '#libs/rendering';
import { DEFAULT_THEME } from '../pages/layout.js';
import { messagePage } from './pages/components.js';

export const GUESS_WINDOW_SECONDS = 60;

const RESPONSES = {
  unknown: [404, 'This link leads nowhere', 'Check that all of it was copied. If it was, its post has been deleted.'],
  ended: [410, 'This link has ended', 'The address that it was sent to may no longer act on this blog.'],
  'too-many': [429, 'Too many wrong links', 'Wait a minute, then open the link straight from the mail.'],
} as const;

export class InvalidLinkError extends Error {
  constructor(readonly kind: keyof typeof RESPONSES) {
    super(RESPONSES[kind][1]);
  }
}

/** The page names neither the blog nor the post. */
@Catch(InvalidLinkError)
export class InvalidLinkFilter implements ExceptionFilter {
  catch({ kind }: InvalidLinkError, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const [status, title, text] = RESPONSES[kind];
    if (kind === 'too-many') reply.header('retry-after', GUESS_WINDOW_SECONDS);
    messagePage(DEFAULT_THEME, translatorFor('en'), title, html`<p>${text}</p>`).sendUncached(reply, status);
  }
}
