import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { type SmtpSink, startSmtpSink } from '#test/smtp-sink';
import { openTransport, type Transport } from '../index.js';
import { causeOfRefusal } from './refusals.js';

let sink: SmtpSink;
let transport: Transport;
let answer = '';

beforeAll(async () => {
  const onMail = () => Promise.reject(Object.assign(new Error(answer.slice(4)), { responseCode: parseInt(answer) }));
  sink = await startSmtpSink({ onMail });
  transport = openTransport({ smtpUrl: sink.url });
});
afterAll(() => transport.close().then(sink.destroy));

const EXCHANGE = 'STOREDRV.Submission.Exception';

it.each([
  [
    'Amazon SES',
    '554 Message rejected: Email address is not verified. The following identities failed the check in region EU-WEST-1: blog@example.org',
    false,
    'Verify the address that it names',
  ],
  ['Amazon SES', '454 Throttling failure: Daily message quota exceeded', false, 'for now'],
  ['Fastmail', '551 5.7.1 Not authorised to send from this header address', false, 'MAILROLL_MAIL_FROM'],
  ['Microsoft', `554 5.2.0 ${EXCHANGE}:SubmissionQuotaExceededException`, false, 'for now'],
  [
    'Microsoft',
    `554 5.2.2 mailbox full; ${EXCHANGE}:QuotaExceededException.MapiExceptionShutoffQuotaExceeded`,
    false,
    'for now',
  ],
  ['Microsoft', `554 5.2.0 ${EXCHANGE}:OutboundSpamException; Actual verdict is Suspend`, false, 'for now'],
  [
    'Microsoft',
    `554 5.2.252 SendAsDenied; ana@example.org not allowed to send as blog@example.org`,
    false,
    'MAILROLL_MAIL_FROM',
  ],
  [
    'Microsoft',
    `554 5.2.0 ${EXCHANGE}:MessageSubmissionExceededException; Message size exceeds maximum size limit.`,
    true,
    'not be tried again',
  ],
])('tells whether it is final when %s ends a mail with %s', async (_who, words, permanent, advice) => {
  answer = words;
  const sent = transport.send(Buffer.from('Subject: Hello\r\n\r\nHello'), {
    from: 'blog@example.org',
    to: ['ana@example.org'],
  });
  await expect(sent).rejects.toMatchObject({ permanent, message: expect.stringContaining(advice) });
});

it.each([
  ['552 5.2.2 Mailbox size limit exceeded', 'passing'],
  ['504 5.5.2 <laptop>: Helo command rejected: need fully-qualified hostname', 'greeting'],
  ['450 4.1.8 <blog@example.org>: Sender address rejected: Domain not found', 'sender'],
  ['450 4.2.0 <blog@example.org>: Sender address rejected: Greylisted', 'passing'],
  ['550 5.1.1 No such user. Please check the From address of the mail that you answer', 'recipient'],
])('takes %s, said of a recipient, for a matter of: %s', (response, cause) => {
  expect(causeOfRefusal({ command: 'RCPT TO', response, responseCode: parseInt(response) })).toBe(cause);
});

it('gives up on no 4xx, and is not misled by the words in an address', () => {
  const words = fc.constantFrom('quota', 'SendAsDenied', 'rate-limit', 'messagesize', '5.1.1 unknown', 'too large');
  fc.assert(
    fc.property(fc.integer({ min: 400, max: 499 }), words, fc.string(), (responseCode, word, rest) => {
      const response = `${responseCode} ${word} ${rest}`;
      expect(['recipient', 'mail']).not.toContain(causeOfRefusal({ command: 'DATA', response, responseCode }));
      const unknown = `550 <${word.replace(' ', '')}@example.org>: User unknown`;
      expect(causeOfRefusal({ command: 'RCPT TO', response: unknown, responseCode: 550 })).toBe('recipient');
    }),
  );
});
