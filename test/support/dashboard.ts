import { hashOfSecret, personPrincipal, type Principal, SessionRepository } from '#libs/sessions';
import type { BlogServer } from './blog.js';

type Server = Pick<BlogServer, 'database' | 'settings' | 'fetch'>;

/** A session for an address, or for any principal, with no mail. Give the person their role first. */
export async function signIn(server: Server, who: string | Partial<Principal>) {
  const principal = typeof who === 'string' ? personPrincipal(who) : { ...personPrincipal(''), address: null, ...who };
  const { session, secret } = await new SessionRepository(server.database, server.settings).open(principal);
  const { publicUrl } = server.settings;
  const name = `${publicUrl.startsWith('https:') ? '__Host-' : ''}mailroll.${hashOfSecret(publicUrl).slice(0, 6)}.session`;
  return {
    session,
    ...visitorWith(server, `${name}=${secret}`),
    browserCookie: { name, value: secret, url: publicUrl },
  };
}

/** Keeps cookies as a browser does, and follows no redirect unless asked to. */
export function visitorWith(server: Pick<Server, 'fetch'>, cookie = '') {
  const jar = new Map(cookie ? [cookie.split('=') as [string, string]] : []);
  const csrf = () => hashOfSecret(`form ${[...jar].find(([name]) => name.endsWith('.session'))?.[1]}`);

  async function send(path: string, form?: Record<string, string>, headers = {}) {
    const held = [...jar].map((pair) => pair.join('=')).join('; ');
    const reply = await server.fetch(path, { cookie: held, ...headers }, form);
    for (const line of reply.headers['set-cookie'] ?? []) {
      const [name, value] = line.split(';')[0].split('=');
      if (value) jar.set(name, value);
      else jar.delete(name);
    }
    return reply;
  }
  const post = (path: string, form = {}, headers = {}) => send(path, { csrf: csrf(), ...form }, headers);
  const follow = async (reply) => (reply.status === 303 ? follow(await send(reply.headers.location)) : reply);

  return {
    get: (path: string, headers = {}) => send(path, undefined, headers),
    /** With the CSRF token. */
    post,
    /** Both give the page that the redirects end at. */
    open: async (path: string) => follow(await send(path)),
    submit: async (path: string, form = {}) => follow(await post(path, form)),
  };
}
