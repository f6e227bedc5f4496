import type { SmtpMechanism } from '#libs/settings';

/** Both hand over the password itself. PLAIN is the standard one. */
const PLAIN: SmtpMechanism[] = ['PLAIN', 'LOGIN'];
const STRONGEST_FIRST: SmtpMechanism[] = ['DIGEST-MD5', 'CRAM-MD5', 'NTLM', ...PLAIN];

export interface Offer {
  offered: string[];
  encrypted: boolean;
}

/** The mechanisms to try, in order: never more than two, since running through them all locks accounts. */
export function chooseMechanisms(
  { offered, encrypted }: Offer,
  { named, worked }: { named?: SmtpMechanism | undefined; worked?: SmtpMechanism | undefined },
): SmtpMechanism[] {
  if (named) return offered.includes(named) ? [named] : [];
  const strongest = STRONGEST_FIRST.find((each) => offered.includes(each));
  const plain = encrypted ? PLAIN.find((each) => offered.includes(each)) : undefined;
  if (!strongest) return [];
  if (!plain || plain === strongest) return [strongest];
  return plain === worked ? [plain] : [strongest, plain];
}
