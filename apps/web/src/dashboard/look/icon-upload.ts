import type { IncomingMessage } from 'node:http';
import { BadRequestException, Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { MAX_ICON_BYTES } from '#libs/owners';
import { SessionRepository } from '#libs/sessions';
import { acceptOtherBodies } from '../../http/other-bodies.js';
import { CSRF_FIELD } from '../components.js';
import { DashboardCookies } from '../cookies.js';
import { LOOK_PAGES } from './look-choice.js';

/** Enough more than the largest picture that one which is cut here is still refused as too large. */
const MAX_BODY_BYTES = MAX_ICON_BYTES + 2 ** 16;

export interface IconForm {
  [CSRF_FIELD]?: unknown;
  icon?: unknown;
}

/** Reads the icon's form. That happens before the guard is asked, so nothing is kept for a visitor with no session. */
@Injectable()
export class IconUploadReader implements OnModuleInit {
  constructor(
    private readonly host: HttpAdapterHost,
    private readonly cookies: DashboardCookies,
    private readonly sessions: SessionRepository,
  ) {}

  onModuleInit(): void {
    acceptOtherBodies(this.host.httpAdapter.getInstance<FastifyInstance>(), {
      isFor: ({ routeOptions }) => routeOptions.url === `/${LOOK_PAGES}/icon`,
      read: (request, body) => this.read(request, body),
    });
  }

  private async read(request: FastifyRequest, body: IncomingMessage): Promise<IconForm> {
    const secret = this.cookies.read(request, 'session');
    if (!secret || !(await this.sessions.resume(secret))) return {};
    try {
      const form = await readForm(body, request.headers['content-type'] ?? '');
      const icon = form.get('icon');
      return {
        [CSRF_FIELD]: form.get(CSRF_FIELD),
        icon: icon instanceof Blob && Buffer.from(await icon.arrayBuffer()),
      };
    } catch (cause) {
      throw new BadRequestException('The form cannot be read.', { cause });
    }
  }
}

/** A form that is too long is cut and closed, so that its token is still checked and its page can say what is wrong. */
async function readForm(body: AsyncIterable<Buffer>, type: string): Promise<FormData> {
  const kept: Buffer[] = [];
  let bytes = 0;
  let isCut = false;
  for await (const chunk of body) {
    isCut = bytes > MAX_BODY_BYTES;
    if (isCut) continue;
    kept.push(chunk);
    bytes += chunk.length;
  }
  if (isCut) kept.push(Buffer.from(`\r\n--${/boundary="?([^";]+)/.exec(type)?.[1]}--\r\n`));
  return new Response(Buffer.concat(kept), { headers: { 'content-type': type } }).formData();
}
