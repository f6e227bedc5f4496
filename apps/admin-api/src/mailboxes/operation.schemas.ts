import { z } from 'zod';
import { MAIL_ORDERS, MAILBOX_TROUBLES } from '#libs/mailboxes';
import { singleLine, time } from '../http/schemas.js';
import { EXAMPLE_FOLDER, EXAMPLE_UID } from '../open-api/example-names.js';

const folder = singleLine(300);

const flag = z
  .string()
  .regex(/^(\\(Seen|Answered|Flagged|Deleted|Draft)|[\w$.+-]{1,100})$/i, 'must be a flag such as \\Seen, or a keyword');

const bytes = z.coerce
  .number()
  .int()
  .min(1)
  .max(2 ** 32 - 1);

const uid = singleLine(500).describe('IMAP’s UID, or POP3’s unique id');

export const folderInput = z.strictObject({
  folder: folder.optional().describe('The mailbox’s own, if none is named'),
});

export const namedFolderInput = z.strictObject({ folder }).meta({ example: { folder: EXAMPLE_FOLDER } });

export const renameInput = z
  .strictObject({ folder, to: folder })
  .meta({ example: { folder: EXAMPLE_FOLDER, to: `${EXAMPLE_FOLDER} 2` } });

export const expungeInput = folderInput.default({}).meta({ example: { folder: EXAMPLE_FOLDER } });

export const mailInput = folderInput.extend({ uid });

const mails = folderInput.extend({ uids: z.array(uid).min(1).max(500) });

export const deleteInput = mails.meta({ example: { uids: [EXAMPLE_UID] } });

export const transferInput = mails
  .extend({ to: folder })
  .meta({ example: { uids: [EXAMPLE_UID], to: EXAMPLE_FOLDER } });

export const flagsInput = mails
  .extend({ set: z.array(flag).max(20).default([]), clear: z.array(flag).max(20).default([]) })
  .meta({ example: { uids: [EXAMPLE_UID], set: ['\\Flagged'], clear: ['\\Seen'] } });

export const appendInput = folderInput.extend({ flag: flag.optional() });

const search = folderInput
  .extend({
    from: singleLine(300),
    to: singleLine(300),
    subject: singleLine(300),
    text: singleLine(300).describe('Anywhere in the headers or the body'),
    since: z.iso.date().describe('Received on this day or later'),
    before: z.iso.date(),
    larger: bytes,
    smaller: bytes,
    flag,
    notFlag: flag,
    cursor: z.coerce.number().int().min(0).describe('The `next` of the page before'),
  })
  .partial()
  .extend({ limit: z.coerce.number().int().min(1).max(500).default(50) });

export const searchInput = search.extend({
  sort: z.enum(MAIL_ORDERS).default('arrival'),
  order: z.enum(['asc', 'desc']).default('desc'),
});

export const importInput = search
  .extend({ anyRecipient: z.boolean().default(false).describe('Also mail that was not sent to the posting address') })
  .meta({ example: { folder: EXAMPLE_FOLDER, from: 'ana@example.org', since: '2024-01-01' } });

const capabilities = z.array(z.string());
const next = z.string().nullable();

export const results = {
  test: z.union([
    z.object({ ok: z.literal(true), encrypted: z.boolean(), capabilities, mails: z.int() }),
    z.object({ ok: z.literal(false), trouble: z.enum(MAILBOX_TROUBLES), problem: z.string() }),
  ]),
  capabilities: z.object({ capabilities, delimiter: z.string().nullable() }),
  folders: z.object({
    items: z.array(z.object({ path: z.string(), specialUse: z.string().nullable(), selectable: z.boolean() })),
    next,
  }),
  folder: z.object({ path: z.string() }),
  status: z.object({ mails: z.int(), unread: z.int().nullable(), bytes: z.int() }),
  mails: z.object({
    items: z.array(
      z.object({
        uid: z.string(),
        from: z.string().nullable(),
        subject: z.string(),
        date: time.nullable(),
        bytes: z.int(),
        flags: z.array(z.string()),
      }),
    ),
    total: z.int(),
    next,
  }),
  headers: z.object({ items: z.array(z.object({ name: z.string(), value: z.string() })), next }),
  flags: z.record(z.string(), z.int()),
  count: z.object({ mails: z.int() }),
  deleted: z.object({ mails: z.int(), expunged: z.boolean().describe('Without UIDPLUS they are only flagged') }),
  appended: z.object({ uid: z.string().nullable() }),
  imported: z.object({ stored: z.int(), duplicate: z.int(), refused: z.int(), turnedAway: z.int(), next }),
};
