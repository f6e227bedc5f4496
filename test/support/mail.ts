import { fileTypeFromBuffer } from 'file-type';
import { createTransport, type SendMailOptions } from 'nodemailer';

export interface MailOptions extends SendMailOptions {
  /** Attached ahead of `attachments`, as photo-1.jpg, photo-2.png and so on. */
  photos?: Buffer[];
}

const composer = createTransport({ streamTransport: true, buffer: true, newline: 'windows' });

/** A raw mail. Each has a Message-ID of its own and is dated now, unless you say otherwise. */
export async function mail({ photos = [], attachments = [], ...fields }: MailOptions = {}): Promise<Buffer> {
  const { message } = await composer.sendMail({
    from: 'ana@example.org',
    to: 'blog@example.org',
    ...fields,
    attachments: [...(await Promise.all(photos.map(attach))), ...attachments],
  });
  return message as Buffer;
}

async function attach(content: Buffer, index: number) {
  const { ext, mime } = (await fileTypeFromBuffer(content)) ?? { ext: 'jpg', mime: 'image/jpeg' };
  return { filename: `photo-${index + 1}.${ext}`, contentType: mime, content };
}
