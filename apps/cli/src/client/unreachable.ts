/** All that `fetch` says by itself is that it failed. */
export function whyUnreachable(error: Error): string | undefined {
  const { message, code } = (error.cause ?? error) as NodeJS.ErrnoException;
  return message || code;
}
