import type { InitContext } from './options.js';
import type { PostingSetup } from './posting.js';
import { bareAddress, checkAddress } from './validation.js';

/** Whoever runs `init` names themselves, unless the blog has an owner. Where that could be anyone, it asks. */
export async function chooseOwner(
  { options, existing, dialogue }: InitContext,
  account: string,
  { everyday, senders }: PostingSetup,
): Promise<string | undefined> {
  const own = everyday ? [account] : senders.filter((sender) => !sender.startsWith('@'));
  if (options.owner === undefined) {
    if (existing.owner) return existing.owner;
    if (own.length === 1) return own[0];
    if (!dialogue.interactive) return undefined;
  }
  const message = 'Which address is yours? It becomes the owner, who can change the blog and is told of trouble.';
  return bareAddress(await dialogue.ask({ message, flag: '--owner', given: options.owner, check: checkAddress }));
}
