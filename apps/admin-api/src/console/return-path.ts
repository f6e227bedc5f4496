const PAGE = /^\/console(\/(posts|mailboxes|parked|blogs|turned-away|notices|traces(\/[\w-]+)?))?$/;

/** The console's page that `url` names, or else the first page. It never leads to another host. */
export function returnPath(url: string | undefined, said?: string): string {
  const base = 'http://console.invalid';
  const parsed = url && URL.canParse(url, base) ? new URL(url, base) : null;
  const page = parsed && PAGE.test(parsed.pathname) ? parsed : new URL('/console', base);
  if (said) page.searchParams.set('said', said);
  else page.searchParams.delete('said');
  return page.pathname + page.search;
}
