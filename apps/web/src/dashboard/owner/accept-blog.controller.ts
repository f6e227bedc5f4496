import { Controller, Get, Param, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { type Blog, BlogRepository, LanguageResolver } from '#libs/blogs';
import type { Translator } from '#libs/i18n';
import { type Handover, HandoverRepository, HandoverService } from '#libs/owners';
import { html } from '#libs/rendering';
import { Settings } from '#libs/settings';
import { Requires } from '../access.js';
import { buttonLink, submitButton } from '../components.js';
import { barePage } from '../layout.js';
import { DashboardRefusal } from '../refusal.js';
import { dashboardRoot } from '../request-checks.js';

/** The new owner's side of a handover. Mail scanners open every link, so only the POST accepts. */
@Controller('-/handover/:token')
@Requires('anyone')
export class AcceptBlogController {
  constructor(
    private readonly handovers: HandoverRepository,
    private readonly handoverService: HandoverService,
    private readonly blogs: BlogRepository,
    private readonly languages: LanguageResolver,
    private readonly settings: Settings,
  ) {}

  @Get()
  async show(@Param('token') token: string, @Res() reply: FastifyReply): Promise<void> {
    const { blog, t } = await this.load(await this.handovers.byLink(token));
    const main = html`<p>${t('handover.offerText', { blog: blog.title })}</p><p>${t('handover.dutiesText')}</p>
<form method="post" class="d-form">${submitButton(t('handover.acceptButton'))}</form>`;
    barePage(t, { title: t('handover.offerLabel'), main }).sendUncached(reply);
  }

  /** It opens no session: the link lasts for days, which a way to sign in must not. */
  @Post()
  async accept(@Param('token') token: string, @Res() reply: FastifyReply): Promise<void> {
    const handover = await this.handovers.byLink(token);
    if (handover) await this.handoverService.accept(handover);
    // Asked afresh, so that the second of two taps gets the same answer.
    const { blog, t } = await this.load(await this.handovers.findAccepted(token));
    const main = html`<p>${t('handover.youOwnText', { blog: blog.title })}</p>
${buttonLink(`${dashboardRoot(this.settings.publicUrl)}/sign-in`, t('invitation.signInLink'), 'primary')}`;
    barePage(t, { title: t('handover.doneLabel'), main }).sendUncached(reply);
  }

  private async load(handover: Pick<Handover, 'blogId' | 'address'> | null): Promise<{ blog: Blog; t: Translator }> {
    if (!handover) throw new DashboardRefusal(410, 'handover.ended');
    const blog = await this.blogs.get(handover.blogId);
    return { blog, t: await this.languages.translatorFor(blog, handover.address) };
  }
}
