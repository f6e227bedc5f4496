import { createParamDecorator, type CustomDecorator, type ExecutionContext, SetMetadata } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { Blog } from '#libs/blogs';
import type { Translator } from '#libs/i18n';
import type { Actor } from '#libs/posts';
import type { Role, Session } from '#libs/sessions';

/** For `@Controller`: the pages of one blog. A route that needs a role must be under it. */
export const BLOG_DASHBOARD = '-/blogs/:slug';

/** Whoever is signed in. */
export interface Visitor {
  session: Session;
  /** Null in a session that an admin token opened for itself. */
  address: string | null;
  /** In their language, and on the blog's clock. */
  t: Translator;
  /** Every form carries it. `postForm` sees to that. */
  csrfToken: string;
  /** The path of the dashboard, `/-`, under the public URL's own. */
  root: string;
}

/** A visitor in the blog that the path names. */
export interface Member extends Visitor {
  blog: Blog;
  /** Those that they hold now. An admin token holds `owner`. */
  roles: Role[];
  /** Set for an author. Everyone at an allowed domain has the same. */
  senderId: string | null;
  /** For decisions and the audit trail. */
  actor: Actor;
  /** The path of this blog's pages, `/-/blogs/SLUG`. */
  base: string;
}

export interface AccessRule {
  /** A role admits the higher ones too. `session` needs no blog, and `anyone` no session. */
  needs: Role | 'session' | 'anyone';
  /** Whether a read-only token may. By default it may GET and not POST. Say false where a page shows a secret. */
  readOnly?: boolean;
}

export const ACCESS_RULE = 'dashboard-access';

/** On a controller or a method. A route under `/-/` that has none is refused. */
export function Requires(needs: AccessRule['needs'], options: Omit<AccessRule, 'needs'> = {}): CustomDecorator {
  return SetMetadata(ACCESS_RULE, { needs, ...options });
}

const visitors = new WeakMap<FastifyRequest, Visitor | Member>();

export function setVisitor(request: FastifyRequest, visitor: Visitor | Member): void {
  visitors.set(request, visitor);
}

export function visitorOf(request: FastifyRequest): Visitor | Member | undefined {
  return visitors.get(request);
}

export function isMember(visitor: Visitor): visitor is Member {
  return 'blog' in visitor;
}

/** Gives a `Member` where the route needs a role, and a `Visitor` where it needs a session. */
export const SignedIn = createParamDecorator((_data: unknown, context: ExecutionContext) =>
  visitorOf(context.switchToHttp().getRequest()),
);
