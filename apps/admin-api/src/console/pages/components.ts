import type { Page } from '#libs/database';
import { html, type Html, type HtmlValue } from '#libs/rendering';

const TONES = {
  good: ['done', 'published', 'watching'],
  bad: ['parked', 'refused', 'failing', 'locked-out', 'unwatched', 'turned-away', 'held', 'bounced', 'failed'],
  wait: ['waiting', 'working', 'pending', 'processing', 'approved', 'connecting', 'unread', 'deferred', 'delayed'],
};

const TIME_FORMAT = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'medium', timeZone: 'UTC' });

export function stateBadge(state: string, count?: number, label = state.replace('-', ' ')): Html {
  const tone = Object.entries(TONES).find(([, states]) => states.includes(state))?.[0];
  return html`<span class="state ${tone}">${count && `${count} `}${label}</span>`;
}

/** In UTC, as the logs are. */
export function timeElement(time: Date | string): Html {
  const date = new Date(time);
  return html`<time datetime="${date.toISOString()}">${TIME_FORMAT.format(date)} UTC</time>`;
}

/** A grey line of details, without the empty ones. */
export function detailsLine(...values: HtmlValue[]): Html {
  return html`<p class="quiet">${values.filter(Boolean).map((value, index) => html`${index > 0 && ' · '}<bdi>${value}</bdi>`)}</p>`;
}

export function actionRow(...buttons: HtmlValue[]): Html | false {
  return buttons.some(Boolean) && html`<div class="buttons">${buttons}</div>`;
}

export function searchForm(label: string, q: string): Html {
  return html`<form role="search"><label for="q">${label}</label>
<div class="field"><input id="q" name="q" type="search" maxlength="500" autocapitalize="none" value="${q}"><button>Find</button></div></form>`;
}

/** `kept` are the filters that the next page needs too. */
export function pagedList<Item>(
  { items, next }: Page<Item>,
  show: (item: Item) => Html,
  empty: string,
  kept: Record<string, string> = {},
): Html {
  if (items.length === 0) return html`<p class="empty">${empty}</p>`;
  return html`${items.map(show)}${next && html`<p><a href="?${String(new URLSearchParams({ ...kept, cursor: next }))}">Older</a></p>`}`;
}
