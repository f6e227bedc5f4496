import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { type Inspection, inspectMail } from '#apps/parser';
import { verbatim } from '#libs/i18n';
import { checkMailSize } from '#libs/mime';
import { withInvocation } from '../invocation.js';
import { randomAccessFile } from '../intake/import/random-access-file.js';
import { readMailsInFile } from '../intake/import/mails-in-file.js';

type Context = Parameters<typeof inspectMail>[1];

/** The mail in a file, read as `import` would read it. Of an mbox that is the first, and a remark says so. */
export async function inspectFile(path: string, context: Context): Promise<Inspection> {
  if (path === '-') return inspectMail(process.stdin, context);
  // A pipe cannot be read by position.
  if (!(await stat(path)).isFile()) return inspectMail(createReadStream(path), context);
  const file = await open(path);
  try {
    const mails = readMailsInFile(await randomAccessFile(file), { path, inMaildir: false });
    const first = await mails.next();
    if (first.done) throw new Error('It holds no mail.');
    checkMailSize(first.value.end, context.limits);
    const inspection = await inspectMail(first.value.raw(), context);
    if (!(await mails.next()).done) {
      inspection.draft.remarks.unshift(
        verbatim(
          withInvocation(
            'This file is an mbox of several mails, and only the first is shown. `mailroll import` takes them all.',
          ),
        ),
      );
    }
    return inspection;
  } finally {
    await file.close();
  }
}
