import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { loadSettings, parseMailboxUrl } from '#libs/settings';
import { tempFolder } from '#test/folders';
import { testImap, testSmtp } from './connections.js';
import { nonInteractivePrompter } from './prompter.js';
import { setUp } from './init.js';
import { saveRows } from './rows.js';
import { sendTestMail } from './test-mail.js';

// These accounts are at the real providers, which no test may reach.
vi.mock('./connections.js', () => ({ testImap: vi.fn(), testSmtp: vi.fn() }));
vi.mock('./test-mail.js', () => ({ sendTestMail: vi.fn() }));
vi.mock('./rows.js', () => ({ saveRows: vi.fn(async () => true) }));
vi.mock('node:os', async (original) => ({
  ...(await original()),
  networkInterfaces: () => ({ wlan0: [{ address: '192.168.1.20' }] }),
}));

const ENTER = undefined;
const REFUSED = { direction: 'imap', kind: 'login', detail: 'Invalid credentials' } as const;
const nothing = () => Promise.reject(new Error('Nothing there'));

const savedRows = () => vi.mocked(saveRows).mock.lastCall[1];

/** Runs `init` for a person who gives these answers in turn. Resolves to all that they read. */
async function converse(answers, { network = {}, dialogue = {}, options = {}, existing = {} } = {}) {
  const read = [];
  const answer = (message, proposal) => {
    if (answers.length === 0) throw new Error(`Not expected: ${message}`);
    read.push(message);
    return answers.shift() ?? proposal;
  };
  await setUp({
    options: { folder: 'INBOX', wait: 60, ...options },
    settings: loadSettings('command'),
    existing: { senders: [], mailboxes: [], ...existing },
    network: { mx: nothing, srv: nothing, page: nothing, knock: nothing, ...network },
    dialogue: {
      ...nonInteractivePrompter,
      interactive: true,
      ask: async ({ message, given, proposal }) => given ?? answer(message, proposal),
      choose: async (message, [first]) => answer(message, first.value),
      say: (_kind, text) => read.push(text),
      setback: (text) => read.push(text),
      finish: (text) => read.push(text),
      ...dialogue,
    },
  });
  expect(answers).toEqual([]);
  return read.join('\n');
}

describe('init', () => {
  beforeEach(() => {
    vi.stubEnv('MAILROLL_DATA_DIR', tempFolder('init'));
    for (const mock of [testImap, testSmtp, sendTestMail]) vi.mocked(mock).mockReset().mockResolvedValue(null);
  });
  afterEach(() => vi.unstubAllEnvs());

  it('leads a Gmail user from her usual password to an app password, and proposes all the rest', async () => {
    vi.mocked(testImap).mockResolvedValueOnce(REFUSED);
    const login = ['Ana <Ana@gmail.com>', ENTER, 'my usual one', ENTER, ENTER, 'abcd efgh ijkl mnop '];
    const read = await converse([...login, ENTER, ENTER, ENTER, ENTER]);
    expect(read).toMatch(/Gmail refused the password for ana@gmail.com.\n.*must be an app password/);
    expect(savedRows()).toMatchObject({
      mailboxUrl: 'imaps://ana%40gmail.com:abcdefghijklmnop@imap.gmail.com:993/INBOX',
      postingAddress: 'ana+blog@gmail.com',
      senders: ['ana@gmail.com'],
    });
    expect(loadSettings('command')).toMatchObject({
      mailboxUrl: undefined,
      senders: [],
      smtpUrl: 'smtps://ana%40gmail.com:abcdefghijklmnop@smtp.gmail.com:465',
      mailFrom: 'ana@gmail.com',
    });
  });

  it('finds that iCloud wants the short name for reading and the whole address for sending', async () => {
    vi.mocked(testImap).mockImplementation(async (_account, user) => (user === 'ana' ? null : REFUSED));
    vi.mocked(testSmtp).mockImplementation(async (_account, user) => (user === 'ana' ? REFUSED : null));
    await converse(['ana@icloud.com', 'abcd-efgh-ijkl-mnop', ENTER, ENTER, ENTER, ENTER]);
    const [{ mailboxUrl }, { smtpUrl }] = [savedRows(), loadSettings('command')];
    expect(parseMailboxUrl(mailboxUrl)).toMatchObject({ username: 'ana', secret: 'abcd-efgh-ijkl-mnop' });
    expect(smtpUrl).toMatch(/^smtp:\/\/ana%40icloud.com:/);
  });

  it('asks a Yahoo user for an alias, and for another when the test mail does not come', async () => {
    vi.mocked(sendTestMail).mockResolvedValueOnce('It has not arrived.');
    const read = await converse([
      'ana@yahoo.com',
      'secret',
      ENTER,
      ENTER,
      'typo@yahoo.com',
      'other',
      'posts@yahoo.com',
      ENTER,
    ]);
    expect(read).toContain('Yahoo has no +blog addresses');
    expect(savedRows().postingAddress).toBe('posts@yahoo.com');
  });

  it('insists on a posting address where an account for the blog is also a sender', async () => {
    await converse([
      'blog@fastmail.com',
      'secret',
      'dedicated',
      '"Doe, Ana" <ana@example.org>, blog@fastmail.com',
      ENTER,
      'Ana@example.org',
      ENTER,
    ]);
    expect(savedRows()).toMatchObject({ postingAddress: 'blog+blog@fastmail.com', owner: 'ana@example.org' });
  });

  it('names whoever runs it as the owner, unless the blog has one', async () => {
    const answers = () => ['blog@fastmail.com', 'secret', 'dedicated', 'ana@example.org', ENTER];
    await converse(answers());
    expect(savedRows().owner).toBe('ana@example.org');
    await converse(answers(), { existing: { owner: 'zoe@example.org' } });
    expect(savedRows().owner).toBe('zoe@example.org');
  });

  it('asks for servers that it cannot find, and forgets the last account’s posting address', async () => {
    await converse(['ana@fastmail.com', 'secret', ENTER, ENTER, ENTER, 'public', 'https://blog.example.org']);
    const account = ['blog@example.org', 'in.example.org', 'out.example.org', 'secret'];
    const existing = { senders: ['ana@fastmail.com'], previous: { address: 'ana@fastmail.com' } };
    const read = await converse([...account, 'dedicated', ENTER, ENTER], { existing });
    expect(read).toContain('replaces the mailbox ana@fastmail.com');
    expect(savedRows()).toMatchObject({ postingAddress: null, senders: ['ana@fastmail.com'] });
    expect(loadSettings('command').publicUrl).toBe('https://blog.example.org');
  });

  it('trusts the proxy on this machine for as long as the blog has a public address', async () => {
    const account = ['ana@fastmail.com', 'secret', ENTER, ENTER, ENTER];
    await converse([...account, 'public', 'https://blog.example.org']);
    expect(loadSettings('command').trustedProxies).toEqual(['127.0.0.1', '::1']);
    await converse([...account, 'wifi']);
    expect(loadSettings('command').trustedProxies).toEqual([]);
  });

  it('sends no password, unasked, to servers that only DNS names', async () => {
    const network = { srv: async () => [{ priority: 0, name: 'mail.example.net', port: 993 }] };
    const dialogue = { ...nonInteractivePrompter, say: () => {} };
    const options = { address: 'ana@example.org', password: 'secret' };
    await expect(converse([], { network, dialogue, options })).rejects.toThrow('--imap imaps://mail.example.net:993');
    expect(testImap).not.toHaveBeenCalled();
  });

  it('opens the blog to the home network, and nothing else, for a phone on the same Wi-Fi', async () => {
    await converse(['ana@fastmail.com', 'secret', ENTER, ENTER, ENTER, 'wifi']);
    const reach = { publicUrl: 'http://192.168.1.20:8080', webHost: '0.0.0.0', host: '127.0.0.1' };
    expect(loadSettings('command')).toMatchObject(reach);
  });

  it('warns of a setting in the environment that overrides what it saved', async () => {
    vi.stubEnv('SMTP_URL', 'smtp://localhost:25');
    expect(await converse(['ana@fastmail.com', 'secret', ENTER, ENTER, ENTER, ENTER])).toContain(
      'also sets SMTP_URL, and',
    );
  });
});
