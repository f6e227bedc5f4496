import { message } from '#libs/i18n';
import { type MailProvider, providerOfServers, providerOfSmtpHost } from '#libs/providers';
import type { Account, Sending } from './account.js';
import { testSmtp } from './connections.js';
import { askPassword } from './credential.js';
import { earlierRelay } from './earlier-account.js';
import { explainSending } from './explain.js';
import { askServer, askUser } from './find-servers.js';
import { firstAccepted, usualUsers } from './usernames.js';
import type { InitContext, InitOptions } from './options.js';
import { bareAddress, checkAddress } from './validation.js';
import { chooseWayOut } from './ways-out.js';

export const RELAY_FLAGS = '--smtp SERVER --smtp-user NAME --smtp-password-stdin';

/**
 * Finds a way to send for an account that can be read, and never asks for that login again.
 * Null if it is only to be read for now, and `address` if the user wants another account.
 */
export async function setUpSending(
  setup: InitContext,
  account: Account & { user: string },
  given: Partial<InitOptions>,
): Promise<Sending | 'address' | null> {
  const { address, provider, credential, user } = account;
  const own: Sending = { server: provider.smtp, user, credential, from: address, relay: false };
  const earlier = given.smtp ? null : earlierRelay(setup, address);
  const first = given.smtpUser
    ? await askRelay(setup, address, given)
    : earlier
      ? await relayOrOwn(setup, earlier, own, provider)
      : own;
  return untilItSends(setup, address, first, [...new Set([user, ...usualUsers(provider, address)])]);
}

/** The account's own sending may have been turned on since. */
async function relayOrOwn(setup: InitContext, relay: Sending, own: Sending, provider: MailProvider): Promise<Sending> {
  const way = await setup.dialogue.choose(message('setup.servers.smtp'), [
    { value: 'relay', label: message('setup.account.keep', { address: relay.server.host }) },
    { value: 'own', label: own.from },
  ]);
  if (way === 'relay') return relay;
  return { ...own, server: await askServer(setup, 'smtp', undefined, providerOfServers(provider)?.smtp) };
}

/** For an account that stays as it is. */
export async function setUpRelay(
  setup: InitContext,
  address: string,
  given: Partial<InitOptions>,
): Promise<Sending | 'address' | null> {
  return untilItSends(setup, address, await askRelay(setup, address, given), []);
}

async function untilItSends(
  setup: InitContext,
  address: string,
  first: Sending,
  accountUsers: string[],
): Promise<Sending | 'address' | null> {
  const { dialogue } = setup;
  for (let sending = first; ;) {
    const tried = sending;
    const outcome = await dialogue.during(message('setup.working'), () =>
      firstAccepted(tried.relay ? [tried.user] : accountUsers, (user) => testSmtp({ ...tried, user })),
    );
    if (typeof outcome === 'string') {
      dialogue.say('success', message('setup.login.sends'));
      return { ...tried, user: outcome };
    }
    const refused = outcome.kind === 'login';
    if (refused && tried.credential.oauth && !dialogue.interactive) {
      // A password can be given again, but a consent takes a person and a browser.
      dialogue.say('warn', ...explainSending(outcome, tried));
      return null;
    }
    dialogue.setback(explainSending(outcome, tried), `To send through another server, add ${RELAY_FLAGS}.`);
    const next = await chooseWayOut(
      setup,
      refused || tried.relay
        ? ['relay', 'again', 'servers', 'noSending', 'address']
        : ['servers', 'again', 'relay', 'noSending', 'address'],
    );
    if (next === 'address') return next;
    if (next === 'noSending') return null;
    if (next === 'servers') sending = { ...tried, server: await askServer(setup, 'smtp', undefined, tried.server) };
    if (next === 'relay') sending = await askRelay(setup, address, {}, tried.relay ? tried : undefined);
  }
}

async function askRelay(
  setup: InitContext,
  address: string,
  given: Partial<InitOptions>,
  last?: Sending,
): Promise<Sending> {
  const server = await askServer(setup, 'smtp', given.smtp, last?.server);
  const user = await askUser(setup, '--smtp-user', given.smtpUser, last?.user);
  const provider = providerOfSmtpHost(server.host);
  const password = await askPassword(setup, user, provider, {
    flag: '--smtp-password-stdin or --smtp-password',
    given: given.smtpPassword,
  });
  const from = await setup.dialogue.ask({
    message: message('setup.sending.from'),
    flag: '--mail-from',
    given: given.mailFrom,
    proposal: last?.user === user ? last.from : checkAddress(user) ? address : user,
    kind: 'address',
    check: checkAddress,
  });
  return { server, user, credential: { password }, from: bareAddress(from), relay: true };
}
