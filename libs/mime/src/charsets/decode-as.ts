import iconv from 'iconv-lite';

/** Labels that mailers use and neither table knows, or that stand for a larger charset than they name. */
const ALIASES: [RegExp, string][] = [
  [/^(cs)?(unicode11|unicode20)?utf7$/, 'utf-7'],
  [/^(unicode11|unicode20)?utf8(mb4)?$/, 'utf-8'],
  [/^(cs)?iso2022jp|^cp5022[012]$|^jis$/, 'iso-2022-jp'],
  [/^(cs)?iso2022kr$/, 'iso-2022-kr'],
  [/^hz(gb2312)?$/, 'hz'],
  [/^(gb2312|gbk|euccn|cp936)/, 'gb18030'],
  [/^(iso)?88591$|^latin1$|^ansi$/, 'windows-1252'],
  [/^ksc5601/, 'cp949'],
];
const SAYS_NOTHING = /^$|ascii|^ansix34|unknown|default|userdefined|^(binary|base64|hex|none|[78]bit)$/;

/** A name that `decodeAs` takes, or null if the label is unknown or says nothing about bytes past ASCII. */
export function charsetNamed(label: string | null | undefined): string | null {
  const name = (label ?? '').toLowerCase().replace(/^3d|^charset=|^x-|["']|[*;,].*$/g, '');
  const bare = name.replace(/[^a-z0-9]/g, '');
  if (bare.length > 40 || SAYS_NOTHING.test(bare)) return null;
  const alias = ALIASES.find(([pattern]) => pattern.test(bare));
  if (alias) return alias[1];
  try {
    if (/^utf(16|32)/.test(bare) && iconv.encodingExists(bare)) return bare;
    return new TextDecoder(name).encoding;
  } catch {
    return [bare, bare.replace(/^win/, 'windows')].find((known) => iconv.encodingExists(known)) ?? null;
  }
}

export function decodeAs(bytes: Buffer, charset: string): string {
  if (charset === 'utf-8') return bytes.toString('utf8');
  if (charset === 'iso-2022-jp') return new TextDecoder(charset).decode(withoutIdleEscapes(bytes));
  if (charset === 'iso-2022-kr') return decodeShifted(bytes, /\x1b\$\)C|\x0e([^\x0f\n]*)\x0f?/g, 'cp949');
  if (charset === 'hz') return decodeShifted(bytes, /~\r?\n|~\{((?:[!-}][!-~])*)(?:~\})?/g, 'gb18030');
  return iconv.encodingExists(charset) ? iconv.decode(bytes, charset) : new TextDecoder(charset).decode(bytes);
}

/** Joined encoded words leave two escapes in a row, which the standard decoder takes for an error. */
function withoutIdleEscapes(bytes: Buffer): Buffer {
  return Buffer.from(bytes.toString('latin1').replace(/\x1b\([BJ](?=\x1b)/g, ''), 'latin1');
}

/** These 7-bit charsets are an 8-bit one with the top bit cleared between two marks. */
function decodeShifted(bytes: Buffer, shifted: RegExp, charset: string): string {
  const raise = (run: string): string => run.replace(/[!-~]/g, (low) => String.fromCharCode(low.charCodeAt(0) | 0x80));
  const raised = bytes.toString('latin1').replace(shifted, (_, run?: string) => raise(run ?? ''));
  return iconv.decode(Buffer.from(raised, 'latin1'), charset);
}
