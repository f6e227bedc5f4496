import { Injectable } from '@nestjs/common';
import { type Blog, MailAllowance, sameSecret } from '#libs/blogs';
import { Database, newId } from '#libs/database';
import { Settings, Vault } from '#libs/settings';
import { MembershipRepository } from './membership.repository.js';
import { hashOfSecret, type Session } from './session.js';
import { type OpenedSession, SessionRepository } from './session.repository.js';
import { fingerprintOfAdminToken, signInSecrets, signInUrl } from './sign-in-secrets.js';
import { type SignIn, SignInRepository } from './sign-in.repository.js';

/** The holder of an admin token, as the admin API knows them. */
export interface LinkMaker {
  /** Null for `MAILROLL_ADMIN_TOKEN`. */
  tokenId: string | null;
  who: string;
  readOnly: boolean;
}

export interface CompletedSignIn extends OpenedSession {
  /** Under `/-`. */
  nextPath: string | null;
}

/** Turns a link or a code into a session, and makes links for admin tokens. */
@Injectable()
export class SignInService {
  constructor(
    private readonly database: Database,
    private readonly signIns: SignInRepository,
    private readonly sessions: SessionRepository,
    private readonly memberships: MembershipRepository,
    private readonly allowance: MailAllowance,
    private readonly vault: Vault,
    private readonly settings: Settings,
  ) {}

  /**
   * A link into one blog, which the caller has checked that the token reaches. `path` is under that blog's dashboard,
   * such as `/posts/ID`. `address`, as it is on record, narrows the session to that person's roles.
   */
  async linkFor(
    { tokenId, who, readOnly }: LinkMaker,
    blog: Pick<Blog, 'id' | 'slug'>,
    { path = '', address = null }: { path?: string; address?: string | null } = {},
  ): Promise<{ url: string; expiresAt: Date }> {
    const id = newId();
    const { link } = signInSecrets(this.vault, id);
    const { expiresAt } = await this.signIns.add({
      id,
      address,
      tokenId,
      tokenName: who,
      tokenFingerprint: tokenId ? null : fingerprintOfAdminToken(this.vault, this.settings.adminToken),
      blogId: blog.id,
      readOnly,
      nextPath: `/blogs/${blog.slug}${path}`,
      linkHash: hashOfSecret(link),
      browserHash: null,
      clientHash: null,
    });
    return { url: signInUrl(this.settings.publicUrl, link), expiresAt };
  }

  /** It changes nothing. */
  findByLink(link: string): Promise<SignIn | null> {
    return this.signIns.findByLink(hashOfSecret(link));
  }

  async useLink(link: string, userAgent?: string): Promise<CompletedSignIn | null> {
    const signIn = await this.findByLink(link);
    return signIn && this.complete(signIn, userAgent);
  }

  async useCode(browser: string, digits: string, userAgent?: string): Promise<CompletedSignIn | null> {
    const candidates = await this.signIns.spendTry(hashOfSecret(browser));
    const signIn = candidates.find(({ id }) => sameSecret(digits, signInSecrets(this.vault, id).code));
    return signIn ? this.complete(signIn, userAgent) : null;
  }

  private complete(signIn: SignIn, userAgent?: string): Promise<CompletedSignIn | null> {
    return this.database.transaction(async () => {
      if (!(await this.signIns.markUsed(signIn.id))) return null;
      const opened = await this.sessions.open(signIn, userAgent);
      await this.markProved(opened.session);
      return { ...opened, nextPath: signIn.nextPath };
    });
  }

  /** Mail to them no longer counts against their blogs' limits. A token's link was never mailed, so it proves nothing. */
  private async markProved(session: Session): Promise<void> {
    if (!session.address || session.tokenName) return;
    for (const { blogId } of await this.memberships.ofSession(session)) {
      await this.allowance.markProved(blogId, session.address);
    }
  }
}
