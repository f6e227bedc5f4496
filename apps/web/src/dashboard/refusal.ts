import { type ArgumentsHost, Catch, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type MessageCode, type Translator, translatorFor } from '#libs/i18n';
import { html } from '#libs/rendering';
import { browserLanguage } from '../http/browser-language.js';
import { visitorOf } from './access.js';
import { buttonLink } from './components.js';
import { barePage } from './layout.js';

/** Ends a request under `/-/` with a page that says why. */
export class DashboardRefusal extends Error {
  constructor(
    readonly status: number,
    readonly says: MessageCode,
  ) {
    super(says);
  }
}

/** For what is not there, and for what is another blog's or another author's: the two must look alike. */
export function notInDashboard(): DashboardRefusal {
  return new DashboardRefusal(404, 'dashboard.notFound');
}

export class DashboardRedirect extends Error {
  constructor(readonly url: string) {
    super('This page is elsewhere.');
  }
}

@Catch(DashboardRefusal, DashboardRedirect)
export class DashboardRefusalFilter implements ExceptionFilter {
  constructor(private readonly root: string) {}

  catch(error: DashboardRefusal | DashboardRedirect, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    if (error instanceof DashboardRedirect) return void reply.redirect(error.url, 303);
    const t = visitorOf(reply.request)?.t ?? browserTranslator(reply.request);
    const main = html`<p>${t(error.says)}</p>
${buttonLink(`${this.root}/`, t('dashboard.backButton'), 'primary')}
${buttonLink(`${this.root}/sign-in`, t('dashboard.signInAgainButton'), 'quiet')}`;
    barePage(t, { title: t('dashboard.refusedTitle'), main }).sendUncached(reply, error.status);
  }
}

/** For a page that belongs to no blog: the first language that the browser asks for and the catalogue has. */
export function browserTranslator({ headers }: FastifyRequest): Translator {
  return translatorFor(browserLanguage(headers['accept-language']));
}
