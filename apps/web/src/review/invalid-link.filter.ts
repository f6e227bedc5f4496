import { type ArgumentsHost, Catch, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { inEnglish, type Message, type Translator, translatorFor } from '#libs/i18n';
import { html } from '#libs/rendering';
import { browserLanguage } from '../http/browser-language.js';
import { type BlogTheme, DEFAULT_THEME } from '../pages/layout.js';
import { messagePage } from './pages/components.js';

export const GUESS_WINDOW_SECONDS = 60;

const RESPONSES = {
  unknown: [404, 'review.link.unknownTitle', 'review.link.unknown'],
  ended: [410, 'review.link.endedTitle', 'review.link.ended'],
  'too-many': [429, 'review.link.tooManyTitle', 'review.link.tooMany'],
} as const;

export class InvalidLinkError extends Error {
  constructor(readonly kind: keyof typeof RESPONSES) {
    super(inEnglish(RESPONSES[kind][1]));
  }
}

/** The link is good, but its moderator may see no version of the post for now. */
export class HiddenPostError extends Error {
  constructor(
    readonly blog: BlogTheme,
    readonly t: Translator,
    readonly reason: Message,
  ) {
    super(inEnglish(reason));
  }
}

/** Neither page names the post. A bad link does not name the blog either, so it is in the browser's language. */
@Catch(InvalidLinkError, HiddenPostError)
export class InvalidLinkFilter implements ExceptionFilter {
  catch(error: InvalidLinkError | HiddenPostError, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<FastifyRequest>();
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    if (error instanceof HiddenPostError) {
      const { blog, t, reason } = error;
      const page = messagePage(blog, t, t('review.link.hiddenTitle'), html`<p>${t(reason)}</p>`);
      return page.sendUncached(reply, request.method === 'POST' ? 409 : 200);
    }
    const [status, title, text] = RESPONSES[error.kind];
    const t = translatorFor(browserLanguage(request.headers['accept-language']));
    if (error.kind === 'too-many') reply.header('retry-after', GUESS_WINDOW_SECONDS);
    const theme = { ...DEFAULT_THEME, language: t.language };
    messagePage(theme, t, t(title), html`<p>${t(text)}</p>`).sendUncached(reply, status);
  }
}
