import { canonicalAddress, domainEntryOf } from '#libs/blogs';
import type { ConnectedAccount } from './account.js';
import { bareAddress, checkAddress, checkSenders, sendersIn } from './validation.js';
import type { InitContext } from './options.js';
import { addressDomain, addressLocalPart } from './servers.js';
import { sendTestMail } from './test-mail.js';

export interface PostingSetup {
  /** Null where all mail from the senders makes posts. */
  postingAddress: string | null;
  senders: string[];
  /** Whether the account is the user’s own inbox. */
  everyday: boolean;
}

/** Who posts, and to which address, proved by a test mail. */
export async function setUpPosting(setup: InitContext, account: ConnectedAccount): Promise<PostingSetup> {
  const { options, existing, dialogue } = setup;
  const everyday = await isEveryday(setup, account.address);
  const senders = await askSenders(setup, everyday ? account.address : null);
  const own = [canonicalAddress(account.address), domainEntryOf(account.address)];
  const allowed = [...senders, ...existing.senders];
  const postsToItself = account.folder === 'INBOX' && allowed.some((sender) => own.includes(canonicalAddress(sender)));
  if (postsToItself && !everyday) {
    dialogue.say(
      'info',
      'This account is also a sender, so posts need an address of their own. Otherwise a note to yourself would become a draft.',
    );
  }
  const needed = everyday || postsToItself || options.postingAddress !== undefined;
  let postingAddress = needed ? await askPostingAddress(setup, account, options.postingAddress) : null;

  while (options.wait > 0) {
    const to = postingAddress ?? account.address;
    const problem = await dialogue.during(`Sending a test mail to ${to}, and waiting for it`, () =>
      sendTestMail(to, account, options.wait),
    );
    if (!problem) {
      dialogue.say('success', `A test mail to ${to} has arrived. You can delete it.`);
      break;
    }
    const remedy = dialogue.interactive ? '' : ' Name it with --posting-address.';
    const alias = `Any second address that leads to this inbox will do; most providers call it an alias.${remedy}`;
    dialogue.setback(postingAddress ? `${problem}\n${alias}` : problem);
    const next = await dialogue.choose<'again' | 'other' | 'keep'>('What now? (Ctrl-C stops)', [
      { value: 'again', label: 'Send another test mail' },
      { value: 'other', label: 'Use another posting address' },
      { value: 'keep', label: 'Go on without the test' },
    ]);
    if (next === 'keep') break;
    if (next === 'other') postingAddress = await askPostingAddress(setup, account, undefined);
  }
  return { postingAddress, senders, everyday };
}

async function isEveryday({ options, dialogue }: InitContext, address: string): Promise<boolean> {
  if (options.dedicated) return false;
  if (options.everyday || options.postingAddress) return true;
  const use = await dialogue.choose(`Is ${address} your everyday inbox?`, [
    { value: 'everyday', label: 'Yes, I get other mail here', hint: 'only mail to a special address makes posts' },
    { value: 'dedicated', label: 'No, it is only for the blog', hint: 'all mail from you makes posts' },
  ]);
  return use === 'everyday';
}

async function askSenders({ options, existing, dialogue }: InitContext, own: string | null): Promise<string[]> {
  const known = new Set([...(own ? [own] : []), ...existing.senders]);
  if (dialogue.interactive && !options.sender) {
    dialogue.say(
      'info',
      'Only mail from the addresses that you name next makes posts. Check which one your phone sends from: it is not always the one you expect.',
    );
  }
  const answer = await dialogue.ask({
    message: 'Which addresses will you post from? (commas between several)',
    flag: '--sender',
    given: options.sender?.join(','),
    proposal: [...known].join(', ') || undefined,
    check: checkSenders,
  });
  return sendersIn(answer);
}

async function askPostingAddress(
  { dialogue }: InitContext,
  { address, provider }: ConnectedAccount,
  given?: string,
): Promise<string> {
  if (provider.alias && given === undefined) dialogue.say('info', provider.alias);
  const itself = 'That is the account’s own address, so your private mail would make drafts. Choose another.';
  const answer = await dialogue.ask({
    message: 'Which address will you send posts to? Other mail is left alone.',
    flag: '--posting-address',
    given,
    proposal: provider.alias
      ? undefined
      : `${addressLocalPart(address).replace(/\+.*/, '')}+blog@${addressDomain(address)}`,
    check: (text) => checkAddress(text) ?? (bareAddress(text) === address ? itself : undefined),
  });
  return bareAddress(answer);
}
