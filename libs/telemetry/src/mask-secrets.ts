/** Hides Mailroll's own tokens and keys, which all start with `mr?_`, and passwords in URLs. */
export function maskSecrets(text: string): string {
  return text.replace(/(mr[a-z]_)[\w-]{22,}/g, '$1…').replace(/(:\/\/[^\s:/"]*:)[^\s"\\/]*@/g, '$1…@');
}
