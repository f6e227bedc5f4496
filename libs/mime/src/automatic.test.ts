import { expect, it } from 'vitest';
import { automaticReason } from './automatic.js';
import { parseHeaders } from './headers/parse-headers.js';

it.each([
  ['X-Mailroll-Notice: review', 'notice'],
  ['Content-Type: multipart/report; report-type=delivery-status', 'deliveryReport'],
  ['Content-Type: multipart/report; report-type="Disposition-Notification"', 'receipt'],
  ['From: Mail Delivery System <MAILER-DAEMON@example.org>', 'deliveryReport'],
  ['Return-Path: <>\nSubject: Undeliverable: Lisbon', 'deliveryReport'],
  ['Auto-Submitted: auto-replied (vacation)', 'autoReply'],
  ['X-Autoreply: yes', 'autoReply'],
  ['Subject: Automatic reply: Lisbon', 'autoReply'],
  ['Subject: =?utf-8?Q?R=C3=A9ponse_automatique_:_Lisbon?=', 'autoReply'],
  ['Auto-Submitted: auto-generated', 'program'],
  ['Subject: Out of Office: Lisbon\nIn-Reply-To: <1@example.org>', 'autoReply'],
  ['Auto-Submitted: no', null],
  ['Subject: Out of office: two weeks in Lisbon', null],
  ['Precedence: bulk\nList-Id: <family.example.org>', null],
  ['Return-Path: <>\nFrom: 5550100@mms.example.org', null],
  ['Disposition-Notification-To: ana@example.org\nX-Auto-Response-Suppress: All', null],
])('%j is %s', (head, reason) => {
  expect(automaticReason(parseHeaders(Buffer.from(head)))).toBe(reason);
});
