import { html } from '#libs/rendering';
import type { ConsolePage } from './layout.js';

export function signInPage(complaint?: string): ConsolePage {
  return {
    title: 'Sign in to the console',
    body: html`${complaint && html`<p class="said bad" role="alert">${complaint}</p>`}
<form method="post" action="/console/sign-in"><label for="token">Admin token</label>
<div class="field"><input id="token" name="token" type="password" autocomplete="current-password" required autofocus><button>Sign in</button></div></form>
<p class="quiet">That is MAILROLL_ADMIN_TOKEN, which is in settings.env in the data folder if you did not set it, or a token that was made with it.</p>`,
  };
}
