import { html } from '#libs/rendering';
import { SIGN_IN_CODE_PREFIX } from '#libs/tokens';
import type { MailSection } from './section.js';
import { callout } from './sections.js';

/** A code to be typed. Its prefix lets it be masked wherever the mail is quoted. */
export function codeSection(digits: string): MailSection {
  const shown = SIGN_IN_CODE_PREFIX + digits;
  const style = 'font-size:26px;font-weight:600;letter-spacing:.08em;text-align:center';
  return callout(shown, html`<div dir="ltr" style="${style}">${shown}</div>`);
}
