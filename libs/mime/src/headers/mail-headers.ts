import addressparser from 'nodemailer/lib/addressparser';
import { decodeText } from '../charsets/decode-text.js';
import { parseMailDate } from './date.js';
import { decodeHeaderValue, decodeWords } from './encoded-words.js';
import { type Parameterised, parseParameters } from './parameters.js';

export interface Address {
  address: string;
  /** Empty if there is none. */
  name: string;
}

/** One header. `name` is in lower case; `raw` is unfolded, and has one character for each byte. */
export interface Field {
  name: string;
  raw: string;
}

const MAIL_FIELD =
  /^(from|to|b?cc|subject|date|sender|received|return-path|(in-)?reply-to|delivered-to|references|message-id|mime-version|dkim-signature|x-mailer|resent-\w+|content-(type|transfer-encoding|disposition|id))$/;
const LONGEST_VALUE = 32_768;

/** The headers of a mail or of one part. Of a header that should be single and is repeated, the first counts. */
export class MailHeaders {
  /** `bodyCharset` reads raw 8-bit bytes where the mail's own `Content-Type` names no charset. */
  constructor(
    readonly fields: readonly Field[],
    private readonly bodyCharset: string | null = null,
  ) {}

  /** Every header of this name, top first: unfolded, with encoded words left as they are. */
  all(name: string): string[] {
    return this.raw(name).map((raw) => printable(decodeText(Buffer.from(raw, 'latin1'), this.charsetFor(raw))));
  }

  /** The first header of this name, decoded. */
  get(name: string): string | undefined {
    const [raw] = this.raw(name);
    return raw === undefined ? undefined : printable(decodeHeaderValue(raw, this.charsetFor(raw))).trim();
  }

  /** The addresses of every header of this name, in lower case, with groups flattened. */
  addresses(name: string): Address[] {
    return this.all(name)
      .flatMap((value) => addressparser(value, { flatten: true }))
      .filter(({ address }) => address)
      .map(({ address, name }) => ({ address: tidied(address), name: printable(decodeWords(name)) }));
  }

  parameterised(name: string): Parameterised {
    return parseParameters(this.all(name)[0] ?? '');
  }

  get subject(): string {
    return this.get('subject') ?? '';
  }

  get from(): Address | null {
    return this.addresses('from')[0] ?? null;
  }

  /** With its angle brackets. */
  get messageId(): string | null {
    const value = this.all('message-id')[0] ?? '';
    const id = (/<([^<>]*)>/.exec(value)?.[1] ?? value).trim();
    return id ? `<${id}>` : null;
  }

  get date(): Date | null {
    return parseMailDate(this.all('date')[0] ?? '');
  }

  /** `text/plain` if none is given. */
  get contentType(): Parameterised {
    const { value, params } = this.parameterised('content-type');
    return { value: value || 'text/plain', params };
  }

  /** Whether it names a mail that it follows. */
  get isThreaded(): boolean {
    return this.fields.some(({ name }) => name === 'in-reply-to' || name === 'references');
  }

  /** Whether any header is one that mail has, as against a file that merely has a colon in its first line. */
  get isMail(): boolean {
    return this.fields.some(({ name }) => MAIL_FIELD.test(name));
  }

  private raw(name: string): string[] {
    const wanted = name.toLowerCase();
    return this.fields.filter((field) => field.name === wanted).map(({ raw }) => raw.slice(0, LONGEST_VALUE));
  }

  private charsetFor(raw: string): string | null {
    if (!/[\x80-\xff]/.test(raw)) return null;
    return /charset\s*=\s*"?([\w.:-]+)/i.exec(this.raw('content-type')[0] ?? '')?.[1] ?? this.bodyCharset;
  }
}

/** Obsolete syntax allows spaces around the `@`, and Outlook adds single quotes. */
function tidied(address: string): string {
  return address
    .replace(/^'(.*)'$/, '$1')
    .replace(/ ?@ ?/, '@')
    .toLowerCase();
}

/** Postgres takes no NUL, and a decoded line break must never start a header elsewhere. */
function printable(text: string): string {
  return text.replace(/[\r\n]+/g, ' ').replace(/[\0-\x08\x0b-\x1f\x7f]/g, '');
}
