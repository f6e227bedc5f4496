import { z } from 'zod';
import { isSharedAddress } from '#libs/blogs';
import { mailAddress } from '#libs/settings';
import { singleLine } from '../http/schemas.js';
import { EXAMPLE_BLOG } from '../open-api/example-names.js';

const personAddress = mailAddress.refine(
  (address) => !isSharedAddress(address),
  'is shared by every user of a satellite messenger; give the sender’s own address',
);

/** In a body, so that no log holds the address. */
export const personInput = z
  .strictObject({
    address: personAddress,
    blog: singleLine(63).optional().describe('Only in this blog. Without it, in all.'),
    wholeSender: z.boolean().optional().describe('The `otherAddresses` are theirs too, except whole domains'),
  })
  .meta({ example: { address: 'nobody@example.invalid', blog: EXAMPLE_BLOG } });

export type PersonInput = z.infer<typeof personInput>;

const rowCounts = z.record(z.string(), z.int());

const inBlog = z.object({
  blog: z.string(),
  addresses: z.array(z.string()).describe('Those that are taken to be theirs'),
  otherAddresses: z.array(z.string()).describe('The rest of their entry among the senders, which is left out'),
  rows: rowCounts.describe('How many of their rows each table has'),
});

export const holdingsSchema = z.object({ blogs: z.array(inBlog) }).meta({ id: 'PersonHoldings' });
export type Holdings = z.infer<typeof holdingsSchema>;

export const erasureReportSchema = z
  .object({
    blogs: z.array(
      inBlog.extend({
        left: rowCounts.describe('Rows that still hold an address, such as a mailbox or another’s post'),
        mailsLeft: z
          .array(z.uuid())
          .describe('Others’ stored mails that name them, as in `Cc`. These are not changed.'),
        targetsLeft: z.array(z.uuid()).describe('Targets that have yet to remove something of theirs'),
      }),
    ),
    revokedTokens: z.array(z.uuid()).describe('Those that had their address in their name'),
    filesRemoved: z
      .boolean()
      .describe('False if their files must wait, as during a backup. They are removed afterwards.'),
  })
  .meta({ id: 'PersonErasure' });

export type ErasureReport = z.infer<typeof erasureReportSchema>;
