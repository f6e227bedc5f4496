import { expect, it } from 'vitest';
import { chunked, draftOf, entity, LIMITS, multipart } from '#test/drafts';
import { readDeliveryReport } from './delivery-report.js';

const RETURNED = 'Message-ID: <notice@example.org>\r\nSubject: Review\r\n';
const STATUS = [
  'Reporting-MTA: dns; mx.example.org\r\n',
  'Final-Recipient: rfc822; <Ana@example.org>\r\nAction: Failed\r\nStatus: 5.1.1 (no mailbox)\r\nDiagnostic-Code: smtp; 550 No such\r\n user\r\n',
  'Final-Recipient: rfc822;bea@example.org\r\nAction: delayed\r\nStatus: 4.2.2\r\n',
].join('\r\n');

it.each(['message/rfc822', 'text/rfc822-headers'])('a bounce with %s is read, and is automatic', async (type) => {
  const parts = [
    entity([], 'Sorry'),
    entity('Content-Type: message/delivery-status', STATUS),
    entity(`Content-Type: ${type}`, RETURNED),
  ];
  const raw = multipart('report', parts, ['From: mx@example.org']);
  const report = await readDeliveryReport(chunked(raw), LIMITS);
  expect(report.recipients).toEqual([
    { recipient: 'ana@example.org', action: 'failed', status: '5.1.1', diagnostic: '550 No such user' },
    { recipient: 'bea@example.org', action: 'delayed', status: '4.2.2', diagnostic: null },
  ]);
  expect([report.returned.messageId, (await draftOf(raw)).automatic]).toEqual([
    '<notice@example.org>',
    'deliveryReport',
  ]);
});

it.each([
  [['X-Failed-Recipients: ana@example.org'], '  ana@example.org\r\n    550 5.1.1 No such user'],
  [[], '<ana@example.org>:\r\n550 5.1.1 No such user'],
])('a bounce in plain text is read (%#)', async (headers, text) => {
  const report = await readDeliveryReport(
    chunked(entity(['From: mailer-daemon@example.org', ...headers], `Sorry.\r\n\r\n${text}\r\n\r\n${RETURNED}`)),
    LIMITS,
  );
  expect(report.recipients).toEqual([
    { recipient: 'ana@example.org', action: 'failed', status: '5.1.1', diagnostic: '550 5.1.1 No such user' },
  ]);
  expect(report.returned.messageId).toBe('<notice@example.org>');
});

it('another mail is no report', async () => {
  expect(await readDeliveryReport(chunked(entity('From: ana@example.org', 'Hello')), LIMITS)).toBeNull();
});
