import { expect, it } from 'vitest';
import { Senders } from '#libs/blogs';
import { Credentials, Mailboxes, MailboxesModule, MailboxSetup } from '#libs/mailboxes';
import { parseMailboxUrl, type Variables } from '#libs/settings';
import { needs } from '#test/needs';
import { freshDatabase } from '#test/postgres';
import { openSubjects, type Subjects } from '#test/subjects';

const URL = 'imaps://blog@example.org:hunter2@localhost:1';

needs('postgres')('the mailbox of the settings', () => {
  /** Each call is one start of the same installation, which has no fetcher. */
  async function installation() {
    const DATABASE_URL = await freshDatabase();
    return async (variables: Variables, use?: (subjects: Subjects) => Promise<void>) => {
      const subjects = await openSubjects([MailboxesModule], { DATABASE_URL, ...variables });
      try {
        await use?.(subjects);
        const mailbox = await subjects.get(Mailboxes).ofSettings();
        return (
          mailbox && { ...mailbox, ...(mailbox.oauthProvider ? {} : await subjects.get(Credentials).loginFor(mailbox)) }
        );
      } finally {
        await subjects.close();
      }
    };
  }

  it('follows them, keeps its place while the account stays the same, and cannot be changed otherwise', async () => {
    const start = await installation();
    const first = (await start({ MAILROLL_MAILBOX_URL: URL }, async ({ get, database }) => {
      await database.rows(`UPDATE mailboxes SET cursor = '{"lastUid": 7}'`);
      const mailbox = (await get(Mailboxes).ofSettings())!;
      await expect(get(MailboxSetup).remove(mailbox)).rejects.toThrow('MAILROLL_MAILBOX_URL');
      await expect(get(MailboxSetup).change(mailbox, { url: parseMailboxUrl(URL) })).rejects.toThrow(
        'MAILROLL_MAILBOX_URL',
      );
    }))!;
    expect(first.credential).not.toContain('hunter2');
    expect(await start({ MAILROLL_MAILBOX_URL: URL })).toEqual(first);
    expect(
      await start({
        MAILROLL_MAILBOX_URL: `${URL.replace('hunter2', 'new')}?after=mark`,
        MAILROLL_POSTING_ADDRESS: 'b+p@example.org',
      }),
    ).toMatchObject({
      id: first.id,
      cursor: { lastUid: 7 },
      password: 'new',
      afterStoring: 'mark',
      postingAddress: 'b+p@example.org',
    });
    expect(await start({ MAILROLL_MAILBOX_URL: `${URL}/Photos` })).toMatchObject({
      cursor: null,
      afterStoring: 'keep',
      postingAddress: null,
    });
    const grant = { MAILROLL_OAUTH_PROVIDER: 'google', MAILROLL_OAUTH_REFRESH_TOKEN: 'token' };
    expect(await start({ MAILROLL_MAILBOX_URL: URL.replace(':hunter2', ''), ...grant })).toMatchObject({
      auth: 'oauth',
    });
    expect(await start({})).toBeNull();
  });

  it('needs a posting address in a sender’s own inbox', async () => {
    const start = await installation();
    const own = URL.replace('blog@', 'ana@');
    await expect(start({ MAILROLL_MAILBOX_URL: own })).rejects.toThrow(
      /MAILROLL_POSTING_ADDRESS: .*ana\+blog@example.org/,
    );
    expect(await start({ MAILROLL_MAILBOX_URL: `${own}/Blog` })).toMatchObject({ folder: 'Blog' });
    for (const bare of ['imaps://ana:x@mail.example.org', 'imaps://u17:x@localhost:1?address=ana%40example.org']) {
      await expect(start({ MAILROLL_MAILBOX_URL: bare })).rejects.toThrow('MAILROLL_POSTING_ADDRESS');
    }
  });

  it('does not keep Mailroll from starting when its address has been allowed as a sender since', async () => {
    const start = await installation();
    const first = await start({ MAILROLL_MAILBOX_URL: URL }, async ({ get, blog }) => {
      await get(Senders).add(blog.id, ['blog@example.org']);
    });
    expect(await start({ MAILROLL_MAILBOX_URL: URL })).toEqual(first);
  });

  it('keeps its posting address through a command whose environment does not name one', async () => {
    const start = await installation();
    const variables = { MAILROLL_MAILBOX_URL: URL, MAILROLL_POSTING_ADDRESS: 'b+p@example.org' };
    const fromCron = ({ get, blog, settings }) =>
      get(MailboxSetup).followSettings(blog.id, { ...settings, postingAddress: undefined }, { onlyWhatIsSet: true });
    expect(await start(variables, fromCron)).toMatchObject({ postingAddress: 'b+p@example.org' });
  });

  it('reseals every credential with a new secret, so that the old one can go', async () => {
    const start = await installation();
    const [older, newer] = ['a'.repeat(32), 'b'.repeat(32)];
    let id = '';
    await start({ MAILROLL_SECRET: older }, async ({ get, blog }) => {
      id = await get(MailboxSetup).create(blog.id, { url: parseMailboxUrl(URL) });
    });
    const logIn = async ({ get }: Subjects) =>
      expect(await get(Credentials).loginFor((await get(Mailboxes).find(id))!)).toEqual({ password: 'hunter2' });
    await expect(start({ MAILROLL_SECRET: newer }, logIn)).rejects.toThrow('MAILROLL_OLD_SECRETS');
    await start({ MAILROLL_SECRET: newer, MAILROLL_OLD_SECRETS: older });
    await start({ MAILROLL_SECRET: newer }, logIn);
  });
});
