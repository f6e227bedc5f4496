import { Controller, Get, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { BlogArchiver } from '#libs/export';
import { DEFERRALS, DeferredMailRepository, QuotaRepository } from '#libs/mails';
import { html } from '#libs/rendering';
import { type Member, Requires, SignedIn } from '../access.js';
import { buttonLink, card } from '../components.js';
import { DashboardPages } from '../dashboard-pages.js';
import { OWNER_PAGES, ownerPage, ownerPath } from './owner-components.js';

const MEGABYTE = 2 ** 20;
const METER_CSS = 'meter{inline-size:100%;block-size:1.5rem}';

@Controller(OWNER_PAGES)
@Requires('owner')
export class OwnerStorageController {
  constructor(
    private readonly quotas: QuotaRepository,
    private readonly deferred: DeferredMailRepository,
    private readonly archiver: BlogArchiver,
    private readonly pages: DashboardPages,
  ) {}

  @Get('storage')
  async show(@SignedIn() member: Member, @Res() reply: FastifyReply): Promise<void> {
    const { t, blog } = member;
    const bytes = await this.quotas.bytesUsedBy(blog.id);
    const quota = blog.quotaMegabytes && blog.quotaMegabytes * MEGABYTE;
    const used = quota
      ? html`<label for="used">${t('owner.storage.usedOfQuotaText', { used: t.size(bytes), quota: t.size(quota) })}</label>
<meter id="used" value="${bytes}" max="${quota}" high="${quota * 0.9}" optimum="0"></meter>`
      : html`<p>${t('owner.storage.usedText', { used: t.size(bytes) })}</p>`;
    const [waiting] = (await this.deferred.list(blog.id, { limit: 1 })).items;
    const deferral = waiting && DEFERRALS[waiting.cause];
    const main = [
      card(null, used),
      deferral && card(t('attention.waitsForRoom'), html`<p>${t(deferral.reason)}</p><p>${t(deferral.remedy)}</p>`),
      card(t('owner.storage.exportTitle'), [
        html`<p>${t('owner.storage.exportText')}</p><p class="d-hint">${t('owner.storage.exportHint')}</p>`,
        buttonLink(ownerPath(member, 'export'), t('owner.storage.downloadButton'), 'primary'),
      ]),
    ];
    await this.pages.send(reply, member, { ...ownerPage(member, 'owner.storage.title', main), css: METER_CSS });
  }

  // Its text cannot be screened for secrets, as the API's is for a read-only token.
  @Get('export')
  @Requires('owner', { readOnly: false })
  download(@SignedIn() { blog }: Member, @Res() reply: FastifyReply): void {
    const name = `${blog.slug}-${new Date().toISOString().slice(0, 10)}.zip`;
    reply.type('application/zip').header('content-disposition', `attachment; filename="${name}"`);
    void reply.send(reply.request.method === 'HEAD' ? undefined : this.archiver.zip(blog));
  }
}
