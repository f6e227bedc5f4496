import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('base64url');
  return `scrypt.${salt}.${(await derive(password, salt)).toString('base64url')}`;
}

export async function passwordMatches(password: string, passwordHash: string | null): Promise<boolean> {
  const [, salt, hash] = passwordHash?.split('.') ?? [];
  if (!salt || !hash) return false;
  return timingSafeEqual(await derive(password, salt), Buffer.from(hash, 'base64url'));
}

/** Keyboards differ in how they compose accents, and phones add a space after a word. */
function derive(password: string, salt: string): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize('NFKC').trim(), salt, 32, (error, key) => (error ? reject(error) : resolve(key))),
  );
}
