import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import MailComposer, { type MailComposerAttachment } from 'nodemailer/lib/mail-composer';
import { LOCAL_SENDER } from '#libs/blogs';
import { SAMPLE_SUBJECT } from '#libs/installation';
import { builtUrl } from '#libs/processes';

const TEXT = `This post began as a mail with three photos attached. Its subject became the title, and these words the text.

Like every post, it shows on the blog only once you have pressed Publish.`;

export async function sampleMail(): Promise<Buffer> {
  const painter = fileURLToPath(new URL('sample-pictures-main.js', builtUrl(import.meta.url)));
  const { stdout } = await promisify(execFile)(process.execPath, [painter], { windowsHide: true });
  const attachments = JSON.parse(stdout) as MailComposerAttachment[];
  const mail = {
    from: LOCAL_SENDER,
    to: 'blog@mailroll.localhost',
    subject: SAMPLE_SUBJECT,
    text: TEXT,
    attachments,
  };
  return new MailComposer(mail).compile().build();
}
