import addressparser from 'nodemailer/lib/addressparser';
import { decodeText } from '#libs/text';
import { parseMailDate } from './date.js';
import { decodeHeaderValue, decodeWords } from './encoded-words.js';
import { type StructuredHeader, parseParameters } from './parameters.js';

export interface Address {
  address: string;
  /** Empty if there is none. */
  name: string;
}

/** One header. `name` is in lower case; `raw` is unfolded, and has one character for each byte. */
export interface HeaderField {
  name: string;
  raw: string;
}

const MAIL_FIELD =
  /^(from|to|b?cc|subject|date|sender|received|return-path|(in-)?reply-to|delivered-to|references|message-id|mime-version|dkim-signature|x-mailer|resent-\w+|content-(type|transfer-encoding|disposition|id))$/;
/** The intake reads headers in the main thread, so no more of them is decoded than real mail has. */
const MAX_VALUE_BYTES = 32_768;
const MAX_ADDRESS_HEADERS = 100;

/**
 * The headers of a mail or of one part. Of a header that should be single and is repeated, the first counts.
 * Bytes outside encoded words are UTF-8 (RFC 6532).
 */
export class MailHeaders {
  readonly #addresses = new Map<string, Address[]>();
  #subject: string | undefined;

  /** `isCutOff` says that they go on past `MAX_HEAD_BYTES`, and only those before that are here. */
  constructor(
    readonly fields: readonly HeaderField[],
    readonly isCutOff = false,
  ) {}

  /** Every header of this name, top first: unfolded, with encoded words left as they are. */
  all(name: string): string[] {
    return this.raw(name).map(asText);
  }

  /** The first header of this name, decoded. */
  get(name: string): string | undefined {
    const [raw] = this.raw(name);
    return raw === undefined ? undefined : stripControls(decodeHeaderValue(raw)).trim();
  }

  /** The addresses of every header of this name, in lower case, with groups flattened. */
  addresses(name: string): readonly Address[] {
    const addresses = this.#addresses.get(name) ?? addressesIn(this.raw(name));
    this.#addresses.set(name, addresses);
    return addresses;
  }

  parameterised(name: string): StructuredHeader {
    return parseParameters(this.first(name));
  }

  get subject(): string {
    return (this.#subject ??= this.get('subject') ?? '');
  }

  get from(): Address | null {
    return this.addresses('from')[0] ?? null;
  }

  /** With its angle brackets. */
  get messageId(): string | null {
    const value = this.first('message-id');
    const id = (/<([^<>]*)>/.exec(value)?.[1] ?? value).trim();
    return id ? `<${id}>` : null;
  }

  get date(): Date | null {
    return parseMailDate(this.first('date'));
  }

  /** `text/plain` if none is given. */
  get contentType(): StructuredHeader {
    const { value, params } = this.parameterised('content-type');
    return { value: value || 'text/plain', params };
  }

  /** Whether it names a mail that it follows. */
  get isThreaded(): boolean {
    return this.fields.some(({ name }) => name === 'in-reply-to' || name === 'references');
  }

  /** The `Message-ID`s of the mails that it follows, nearest first. */
  get parentIds(): string[] {
    const idsIn = (name: string): string[] => this.first(name).match(/<[^<>\s]+>/g) ?? [];
    return [...new Set([...idsIn('in-reply-to'), ...idsIn('references').reverse()])];
  }

  /** Whether any header is one that mail has, as against a file that merely has a colon in its first line. */
  get isMail(): boolean {
    return this.isCutOff || this.fields.some(({ name }) => MAIL_FIELD.test(name));
  }

  /** Every header of this name, with one character for each byte. */
  raw(name: string): string[] {
    const wanted = name.toLowerCase();
    return this.fields.filter((field) => field.name === wanted).map(({ raw }) => raw.slice(0, MAX_VALUE_BYTES));
  }

  private first(name: string): string {
    return asText(this.raw(name)[0] ?? '');
  }
}

function asText(raw: string): string {
  return stripControls(decodeText(Buffer.from(raw, 'latin1')));
}

function addressesIn(values: string[]): Address[] {
  let bytes = 0;
  return values
    .filter((raw, index) => index < MAX_ADDRESS_HEADERS && (bytes += raw.length) <= MAX_VALUE_BYTES)
    .flatMap((raw) => addressparser(asText(raw), { flatten: true }))
    .filter(({ address }) => address)
    .map(({ address, name }) => ({ address: normaliseAddress(address), name: stripControls(decodeWords(name)) }));
}

/** Obsolete syntax allows spaces around the `@`, and Outlook adds single quotes. */
function normaliseAddress(address: string): string {
  return address
    .replace(/^'(.*)'$/, '$1')
    .replace(/ ?@ ?/, '@')
    .toLowerCase();
}

/** Postgres takes no NUL, and a decoded line break must never start a header elsewhere. */
export function stripControls(text: string): string {
  return text.replace(/[\r\n]+/g, ' ').replace(/[\0-\x08\x0b-\x1f\x7f]/g, '');
}
