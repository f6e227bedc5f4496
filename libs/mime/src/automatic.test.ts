import { expect, it } from 'vitest';
import { automaticReason } from './automatic.js';
import { parseHeaders } from './headers/parse-headers.js';

it.each([
  ['X-Mailroll-Notice: review', 'a notice from Mailroll'],
  ['Content-Type: multipart/report; report-type=delivery-status', 'a delivery report'],
  ['Content-Type: multipart/report; report-type="Disposition-Notification"', 'a read receipt'],
  ['From: Mail Delivery System <MAILER-DAEMON@example.org>', 'a delivery report'],
  ['Return-Path: <>\nSubject: Undeliverable: Lisbon', 'a delivery report'],
  ['Auto-Submitted: auto-replied (vacation)', 'an automatic reply'],
  ['X-Autoreply: yes', 'an automatic reply'],
  ['Subject: Automatic reply: Lisbon', 'an automatic reply'],
  ['Subject: =?utf-8?Q?R=C3=A9ponse_automatique_:_Lisbon?=', 'an automatic reply'],
  ['Auto-Submitted: auto-generated', 'a mail that a program sent (Auto-Submitted)'],
  ['Subject: Out of Office: Lisbon\nIn-Reply-To: <1@example.org>', 'an automatic reply'],
  ['Auto-Submitted: no', null],
  ['Subject: Out of office: two weeks in Lisbon', null],
  ['Precedence: bulk\nList-Id: <family.example.org>', null],
  ['Return-Path: <>\nFrom: 5550100@mms.example.org', null],
  ['Disposition-Notification-To: ana@example.org\nX-Auto-Response-Suppress: All', null],
])('%j is %s', (head, reason) => {
  expect(automaticReason(parseHeaders(Buffer.from(head)))).toBe(reason);
});
