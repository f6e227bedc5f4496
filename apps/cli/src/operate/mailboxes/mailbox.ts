import { everyItem } from '../../client/lists.js';
import { Failure, WRONG_CALL } from '../../failure.js';
import { facts, oneLine } from '../../terminal.js';
import type { Answer, Call } from '../client-command.js';
import { localTime } from '../wording.js';

type Optional = 'name' | 'address' | 'postingAddress' | 'holder' | 'lastSuccessAt' | 'lastError' | 'lastErrorAt';

export type Mailbox = Record<'id' | 'blogId' | 'url' | 'state' | 'afterStoring', string> &
  Record<Optional | 'retryAt', string | null>;

/** The mailbox that the call's first argument names. An id or a name goes before an address, which several may share. */
export async function namedMailbox({ api, args: [given = ''] }: Call): Promise<Mailbox> {
  const wanted = given.trim().toLowerCase();
  const items = await everyItem<Mailbox>(api, '/mailboxes');
  const named = items.filter(({ id, name }) => id === wanted || name === wanted);
  const addressed = items.filter(({ address, postingAddress }) => address === wanted || postingAddress === wanted);
  const [mailbox, ...others] = named.length > 0 ? named : addressed;
  if (!mailbox) throw new Failure(`There is no mailbox “${oneLine(given)}”. See \`mailroll mailboxes\`.`);
  if (others.length === 0) return mailbox;
  const choices = [mailbox, ...others].map(({ id, url }) => `\n  ${id}  ${oneLine(url)}`).join('');
  throw new Failure(`“${oneLine(given)}” fits several mailboxes. Give one’s id:${choices}`, WRONG_CALL);
}

/** For people. Several may share an address, so a command that we print takes the name or the id. */
function labelOf({ id, name, address, postingAddress }: Mailbox): string {
  return name ?? postingAddress ?? address ?? id;
}

/** As `family is locked-out: …`. */
export function standingOf(mailbox: Mailbox): string {
  return `${labelOf(mailbox)} is ${mailbox.state}${isInTrouble(mailbox) ? `: ${mailbox.lastError}` : '.'}`;
}

export function isInTrouble({ state }: Mailbox): boolean {
  return state === 'failing' || state === 'locked-out';
}

export function answerWithMailbox(mailbox: Mailbox): Answer {
  const lines = facts({
    Mailbox: mailbox.id,
    Name: mailbox.name,
    URL: mailbox.url,
    'Posting address': mailbox.postingAddress,
    'After storing': mailbox.afterStoring,
    State: mailbox.state,
    'Held by': mailbox.holder,
    'Last success': localTime(mailbox.lastSuccessAt),
    'Last error': mailbox.lastError && `${localTime(mailbox.lastErrorAt)}  ${mailbox.lastError}`,
    'Next try': localTime(mailbox.retryAt),
  });
  return { data: mailbox, lines };
}
