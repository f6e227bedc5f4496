import { Controller, Get, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { BlogRepository } from '#libs/blogs';
import { Settings } from '#libs/settings';

/** What a proxy asks before it gets a certificate for a name, as Caddy's on-demand TLS does. */
@Controller('.well-known/mailroll-domain')
export class DomainController {
  constructor(
    private readonly blogs: BlogRepository,
    private readonly settings: Settings,
  ) {}

  @Get()
  async ask(@Query('domain') domain: unknown, @Res() reply: FastifyReply): Promise<void> {
    const status = typeof domain !== 'string' || !domain ? 400 : (await this.isServed(domain)) ? 200 : 404;
    await reply.status(status).header('cache-control', 'no-store').send();
  }

  private async isServed(domain: string): Promise<boolean> {
    const host = domain.toLowerCase().replace(/\.$/, '');
    if (host === new URL(this.settings.publicUrl).hostname) return true;
    const found = await this.blogs.findVersion(host, '');
    return found !== null && !(await this.blogs.get(found.id)).deleteAt;
  }
}
