import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { hashOfSecret } from '#libs/sessions';
import { Settings } from '#libs/settings';
import { dashboardRoot } from './request-checks.js';

type CookieKind = 'session' | 'sign-in' | 'message';

@Injectable()
export class DashboardCookies {
  private readonly prefix: string;
  private readonly attributes: string;

  constructor({ publicUrl }: Settings) {
    const isSecure = publicUrl.startsWith('https:');
    // `__Host-` stops a blog on a subdomain from planting one. Cookies know no ports, so the URL is in the name.
    this.prefix = `${isSecure ? '__Host-' : ''}mailroll.${hashOfSecret(publicUrl).slice(0, 6)}`;
    // Lax, so that a link in a mail opens signed in.
    this.attributes = `${isSecure ? 'Path=/; Secure' : `Path=${dashboardRoot(publicUrl)}`}; HttpOnly; SameSite=Lax`;
  }

  read({ headers }: FastifyRequest, kind: CookieKind): string | undefined {
    const start = `${this.prefix}.${kind}=`;
    const cookies = (headers.cookie ?? '').split(/; */);
    return cookies.find((cookie) => cookie.startsWith(start))?.slice(start.length);
  }

  set(reply: FastifyReply, kind: CookieKind, value: string, seconds: number): void {
    reply.header('set-cookie', `${this.prefix}.${kind}=${value}; Max-Age=${Math.round(seconds)}; ${this.attributes}`);
  }

  clear(reply: FastifyReply, kind: CookieKind): void {
    this.set(reply, kind, '', 0);
  }
}
