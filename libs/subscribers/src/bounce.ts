/** RFC 3463: passing trouble, a full mailbox, a mail too large, or a policy such as DMARC or a spam filter. */
const ADDRESS_IS_FINE = /^(4\.|5\.2\.[23]$|5\.3\.4$|5\.7\.)/;

/**
 * Whether a final failure, as a server or a report words it, ends a subscription. It does unless its status says
 * that the address is not at fault: one wrong DNS record of ours would otherwise end them all.
 */
export function isHardBounce(words: string): boolean {
  const status = /(?<![\w.])[45]\.\d{1,3}\.\d{1,3}(?!\.?\w)/.exec(words)?.[0] ?? '';
  return !ADDRESS_IS_FINE.test(status);
}
