// These links stand under the public URL, so that they outlast a change of the blog's domain.

export function confirmationUrl(publicUrl: string, token: string): string {
  return `${publicUrl}/subscribe/${token}`;
}

export function unsubscribeUrl(publicUrl: string, token: string): string {
  return `${publicUrl}/unsubscribe/${token}`;
}

/** Where a reader gives the blog's new password. */
export function resumeUrl(publicUrl: string, unsubscribeToken: string): string {
  return `${publicUrl}/subscribe/resume/${unsubscribeToken}`;
}
