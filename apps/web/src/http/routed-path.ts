/** The URL that routes see. A proxy may pass the public URL's path on or take it off. */
export function routedPath(url: string, prefix: string): string {
  // Postgres takes no NUL, and no page has one in its name.
  const clean = url.replaceAll('%00', '%20');
  const rest = clean.slice(prefix.length);
  if (!prefix || !clean.startsWith(prefix) || !/^($|[/?])/.test(rest)) return clean;
  return rest.startsWith('/') ? rest : `/${rest}`;
}
