/** A review link as a client without cookies or script uses it. */
export async function openLink(link: string) {
  const response = await fetch(link);
  const html = await response.text();
  const hidden = Object.fromEntries(
    [...html.matchAll(/<input type="hidden" name="([^"]+)" value="([^"]*)"/g)].map(([, name, value]) => [name, value]),
  );
  /** Sends these fields with the page's hidden ones. */
  async function send(fields: Record<string, string>) {
    const body = new URLSearchParams({ ...hidden, ...fields });
    const answer = await fetch(link, { method: 'POST', body, redirect: 'manual' });
    return { status: answer.status, html: await answer.text() };
  }
  const pictures = [...html.matchAll(/<img[^>]* src="([^"]+)"/g)].map(([, src]) => new URL(src!, link).href);
  return { status: response.status, headers: response.headers, html, hidden, pictures, send };
}
