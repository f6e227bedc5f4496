import { text } from 'node:stream/consumers';
import { Failure, WRONG_CALL } from '../../failure.js';
import type { Answer, Call } from '../client-command.js';
import { answerWithMailbox, type Mailbox, namedMailbox } from './mailbox.js';

type Fields = Partial<Record<'url' | 'name' | 'postingAddress' | 'afterStoring' | 'moveTo' | 'blog', string>> & {
  pollSeconds?: number;
  passwordStdin?: boolean;
};

export async function addMailbox({ api, args: [url], options }: Call<Fields>): Promise<Answer> {
  const body = await changesOf({ ...options, url });
  const mailbox = await api.call<Mailbox>('POST', `/blogs/${options.blog}/mailboxes`, body);
  return { ...answerWithMailbox(mailbox), note: `Try it: \`mailroll mailboxes test ${mailbox.name ?? mailbox.id}\`.` };
}

export async function changeMailbox(call: Call<Fields>): Promise<Answer> {
  const changes = await changesOf(call.options);
  if (Object.values(changes).every((value) => value === undefined)) {
    throw new Failure('Name something to change. See `mailroll mailboxes set --help`.', WRONG_CALL);
  }
  return answerWithMailbox(await call.api.call('PATCH', `/mailboxes/${(await namedMailbox(call)).id}`, changes));
}

export async function removeMailbox(call: Call): Promise<Answer> {
  const mailbox = await namedMailbox(call);
  await call.api.call('DELETE', `/mailboxes/${mailbox.id}`);
  return { data: mailbox, lines: [`Removed ${mailbox.url}. Its mails and posts stay.`] };
}

async function changesOf(fields: Fields): Promise<object> {
  const { url, name, postingAddress, afterStoring, moveTo, pollSeconds, passwordStdin } = fields;
  const password = passwordStdin ? await readPassword() : undefined;
  const posting = postingAddress === 'off' ? null : postingAddress;
  return { url, name, postingAddress: posting, afterStoring, moveTo, pollSeconds, password };
}

/** A file's byte-order mark and line ends are no part of it, but spaces may be. */
async function readPassword(): Promise<string> {
  if (process.stdin.isTTY) {
    const { password } = await import('@clack/prompts');
    const typed = await password({ message: 'The mailbox’s password', output: process.stderr });
    if (typeof typed === 'string' && typed) return typed;
  } else {
    const piped = (await text(process.stdin)).replace(/[\r\n]+$/, '');
    if (piped) return piped;
  }
  throw new Failure('No password came on standard input.', WRONG_CALL);
}
