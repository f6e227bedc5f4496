import { z } from 'zod';
import { setting } from '../setting.js';

export const sendingSettings = {
  smtpUrl: setting('SMTP_URL', z.string().optional(), 'How mail leaves; without it, a local outbox'),
  mailFrom: setting('MAILROLL_MAIL_FROM', z.string().optional(), 'The sender of notices'),
};
