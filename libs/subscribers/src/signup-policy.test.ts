import { afterAll, beforeAll, expect, it } from 'vitest';
import { BlogRepository, SenderRepository } from '#libs/blogs';
import { MailboxesModule, MailboxService } from '#libs/mailboxes';
import { parseMailboxUrl } from '#libs/settings';
import { needs } from '#test/needs';
import { openSubjects } from '#test/subjects';
import { SignupPolicy } from './signup-policy.js';

needs('postgres')('the subscribe form', () => {
  let subjects;

  beforeAll(async () => {
    subjects = await openSubjects([MailboxesModule]);
    const { get, blog } = subjects;
    const other = await get(BlogRepository).create({ slug: 'other', title: 'Other' });
    await get(SenderRepository).add(blog.id, ['ben@example.org', '@family.example']);
    await get(SenderRepository).add(other.id, ['cleo@example.org', '@example.org']);
    const url = parseMailboxUrl('imaps://everyday@example.org:secret@localhost:1');
    await get(MailboxService).create(blog.id, { url, postingAddress: 'everyday+blog@example.org' });
  });
  afterAll(() => subjects?.close());

  it.each([
    [{}, null, false],
    [{ mailFrom: 'Ana <Ana+blog@example.org>' }, null, false],
    [{ mailFrom: 'ben@example.org' }, null, false],
    [{ mailFrom: 'cleo@example.org' }, null, false],
    [{ mailFrom: 'dora@family.example' }, null, false],
    [{ mailFrom: 'everyday@example.org' }, null, false],
    [{ mailFrom: 'blog@example.org' }, 'ana@example.org', false],
    [{ mailFrom: 'blog@example.org', subscriptions: false }, null, false],
    [{ mailFrom: 'blog@example.org', smtpUrl: undefined }, null, false],
    [{ mailFrom: 'blog@example.org' }, null, true],
    [{}, 'blog@example.org', true],
    [{ smtpUrl: undefined, smtpElsewhere: true }, 'blog@example.org', true],
    [{ smtpUrl: undefined, smtpElsewhere: true }, null, false],
    [{ subscriptions: true }, null, true],
  ])(
    'shows strangers no private address unasked: with %j and the blog’s From %s, a form is %s',
    async (settings, mailFrom, offered) => {
      const smtpUrl = 'smtps://ana%40example.org:secret@localhost:1';
      const policy = new SignupPolicy(subjects.database, { smtpUrl, smtpElsewhere: false, ...settings });
      expect(await policy.offersForm({ id: subjects.blog.id, mailFrom })).toBe(offered);
    },
  );

  it('goes by the account that the notifier has noted, where web has no SMTP_URL', async () => {
    const { database, blog } = subjects;
    const policy = new SignupPolicy(database, { smtpElsewhere: true });
    const editions = new Set();
    const offeredWith = async (user) => {
      await policy.noteAccount(`smtp://${user}localhost:1`);
      editions.add((await database.row('SELECT edition FROM blogs WHERE id = $1', [blog.id])).edition);
      return policy.offersForm({ id: blog.id, mailFrom: null });
    };
    expect(await offeredWith('')).toBe(true);
    expect(await offeredWith('ben%40example.org:secret@')).toBe(false);
    expect(await offeredWith('blog%40example.org:secret@')).toBe(true);
    expect(await offeredWith('blog%40example.org:another@')).toBe(true);
    expect(editions.size).toBe(3);
  });
});
