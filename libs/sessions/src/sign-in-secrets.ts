import type { Vault } from '#libs/settings';
import { NOTICE_TOKEN_DIGITS, SIGN_IN_CODE_DIGITS, tokenPrefix } from '#libs/tokens';

export const SIGN_IN_MINUTES = 15;

/** Both are derived from the sign-in's id, so no row holds them, and a mail that is sent twice says the same. */
export function signInSecrets(vault: Vault, id: string): { link: string; code: string } {
  const signature = Buffer.from(vault.sign('sign-in-link', id), 'base64url');
  return {
    link: tokenPrefix('signIn') + signature.toString('hex').slice(0, NOTICE_TOKEN_DIGITS),
    code: mailedCode(vault, 'sign-in-code', id),
  };
}

/** The digits that prove that someone has read the mail about this row. */
export function mailedCode(vault: Vault, purpose: string, id: string): string {
  const number = Buffer.from(vault.sign(purpose, id), 'base64url').readUIntBE(0, 6);
  return String(number % 10 ** SIGN_IN_CODE_DIGITS).padStart(SIGN_IN_CODE_DIGITS, '0');
}

export function signInUrl(publicUrl: string, link?: string): string {
  return `${publicUrl}/-/sign-in${link ? `/${link}` : ''}`;
}

/** What a session keeps of `MAILROLL_ADMIN_TOKEN`. */
export function fingerprintOfAdminToken(vault: Vault, adminToken = ''): string {
  return vault.sign('admin-token', adminToken);
}
