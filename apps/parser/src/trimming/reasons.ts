/** Why text was trimmed, as the review page shows it. */
export const REASONS = {
  signature: 'Signature',
  learnt: 'Signature (it closes several of your mails)',
  footer: 'Footer of a phone or mail app',
  notice: 'Notice added by a mail server',
  quote: 'Quoted earlier mail',
  forward: 'Header of a forwarded mail',
  carrier: 'Text added by a mobile carrier',
  armour: 'PGP signature',
  cloud: 'Link to a file in cloud storage',
  beforeStart: 'Text before :start',
  afterEnd: 'Text after the end mark',
} as const;
