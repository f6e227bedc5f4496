import { once } from 'node:events';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';

/** An SMTP or LMTP dialogue on loopback, one line at a time. Each call resolves to the whole reply. */
export async function smtpClient(port: number, hello = 'EHLO') {
  const socket = connect(port, '127.0.0.1').on('error', () => {});
  await once(socket, 'connect');
  const lines = createInterface({ input: socket, crlfDelay: Infinity })
    .on('error', () => {})
    [Symbol.asyncIterator]();

  async function reply(): Promise<string> {
    const { value = 'closed' } = await lines.next();
    return value[3] === '-' ? `${value}\n${await reply()}` : value;
  }

  function say(line: string): Promise<string> {
    socket.write(`${line}\r\n`);
    return reply();
  }

  /** Up to the text. Resolves to the first refusal, or the 354. */
  async function begin(to: string, from = 'ana@example.org'): Promise<string> {
    for (const line of ['RSET', `MAIL FROM:<${from}>`, `RCPT TO:<${to}>`]) {
      const answer = await say(line);
      if (!answer.startsWith('250')) return answer;
    }
    return say('DATA');
  }

  function finish(raw: Buffer | string): Promise<string> {
    const text = raw.toString('latin1').replace(/^\./gm, '..');
    socket.write(text.endsWith('\r\n') ? text : `${text}\r\n`, 'latin1');
    return say('.');
  }

  async function send(raw: Buffer | string, to: string, from?: string): Promise<string> {
    const answer = await begin(to, from);
    return answer.startsWith('354') ? finish(raw) : answer;
  }

  await reply();
  const offers = await say(`${hello} client.example.org`);
  return { socket, offers, say, reply, begin, finish, send };
}
