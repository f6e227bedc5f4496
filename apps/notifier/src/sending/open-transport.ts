import { signMail, type DkimKey } from './dkim-signer.js';
import { SendFailure } from './failure.js';
import { parseSmtpUrl } from './smtp-url.js';
import { SendmailTransport } from './sendmail.js';
import type { AccessToken } from './smtp/login.js';
import { SmtpTransport } from './smtp/pool.js';
import type { Envelope, Transport } from './transport.js';
import { toWireForm } from './wire-form.js';

export interface TransportSettings {
  /** `smtp://…`, `smtps://…` or `sendmail:`, with its options in the query. */
  url: string;
  /** Logs in by XOAUTH2. A function is asked at each login. */
  accessToken?: AccessToken | undefined;
  dkim?: DkimKey | undefined;
  /** Authorities to trust in place of Node's own, as PEM. */
  ca?: string | Buffer | undefined;
}

/** Connects to nothing until it is first used. */
export function openTransport({ url, accessToken, dkim, ca }: TransportSettings): Transport {
  const route = parseSmtpUrl(url);
  const carrier =
    route.kind === 'sendmail' ? new SendmailTransport(route) : new SmtpTransport({ ...route, ca }, accessToken);
  const underWay = new Set<Promise<unknown>>();

  async function send(raw: Buffer, envelope: Envelope): Promise<{ response: string }> {
    checkEnvelope(envelope);
    const mail = toWireForm(raw);
    return carrier.send(dkim ? await signMail(mail, dkim) : mail, envelope);
  }

  function track<T>(work: Promise<T>): Promise<T> {
    underWay.add(work);
    return work.finally(() => underWay.delete(work));
  }

  return {
    send: (raw, envelope) => track(send(raw, envelope)),
    verify: () => track(carrier.verify()),
    async close() {
      await Promise.allSettled(underWay);
      await carrier.close();
    },
  };
}

function checkEnvelope({ from, to }: Envelope): void {
  if (to.length === 0) throw new SendFailure('The mail has no recipient.', { permanent: true });
  const wrong = (from ? [from, ...to] : to).find((address) => !/^[^\p{Cc}<>]+@[^\p{Cc}\s<>@,]+$/u.test(address));
  if (wrong !== undefined) {
    throw new SendFailure(`${JSON.stringify(wrong)} is not a mail address. Write it as name@example.org.`, {
      permanent: true,
    });
  }
}
