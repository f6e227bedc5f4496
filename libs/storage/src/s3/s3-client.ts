import { AwsClient } from 'aws4fetch';
import { type S3Place, type Settings, WrongSettings } from '#libs/settings';
import { MissingBlob, StorageOutage } from '../storage.js';

export type S3Credentials = Pick<Settings, 's3AccessKey' | 's3SecretKey' | 's3SessionToken'>;

export interface S3Request {
  /** Without one, the request is about the bucket. */
  key?: string;
  query?: Record<string, string>;
  headers?: Record<string, string>;
  body?: Uint8Array | string;
  signal?: AbortSignal;
}

const TIMEOUT_MS = 120_000;

/** Signed requests to one bucket. Any failure but a missing blob is an outage, which the work rows retry. */
export class S3Client {
  private readonly signer: AwsClient;

  constructor(
    readonly place: S3Place,
    { s3AccessKey, s3SecretKey, s3SessionToken }: S3Credentials,
  ) {
    const { accessKey: accessKeyId = s3AccessKey, secretKey: secretAccessKey = s3SecretKey, region } = place;
    if (!accessKeyId || !secretAccessKey) {
      throw new WrongSettings([
        'STORAGE_URL: needs AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or KEY:SECRET@ before the bucket',
      ]);
    }
    const sessionToken = place.accessKey ? undefined : s3SessionToken;
    this.signer = new AwsClient({ accessKeyId, secretAccessKey, sessionToken, region, service: 's3', retries: 2 });
  }

  async request(method: string, { key, query = {}, headers, body, signal }: S3Request): Promise<Response> {
    const path = key ? `${this.place.prefix}${key}`.split('/').map(encodeURIComponent).join('/') : '';
    const search = Object.entries(query).map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
    const url = `${this.place.bucketUrl}${path}${search.length > 0 ? '?' : ''}${search.join('&')}`;
    const response = await this.signer
      .fetch(url, { method, headers, body, signal: signal ?? AbortSignal.timeout(TIMEOUT_MS) })
      .catch(outage);
    if (response.ok) return response;
    const xml = await response.text().catch(outage);
    if (key && elementOf(xml, 'Code') === 'NoSuchKey') throw new MissingBlob(key);
    throw refusal(response.status, xml);
  }

  /** For an answer that is an XML document, or empty. */
  async ask(method: string, request: S3Request): Promise<{ xml: string; etag: string | null }> {
    const response = await this.request(method, request);
    const xml = await response.text().catch(outage);
    // Completing an upload answers 200 first, and can fail afterwards.
    if (xml.includes('<Error>')) throw refusal(response.status, xml);
    return { xml, etag: response.headers.get('etag') };
  }
}

/** S3's answers are flat, and the values that we read hold no markup. */
export function elementsOf(xml: string, name: string): string[] {
  return Array.from(xml.matchAll(new RegExp(`<${name}>(.*?)</${name}>`, 'gs')), (match) => match[1] ?? '');
}

export function elementOf(xml: string, name: string): string | undefined {
  return elementsOf(xml, name)[0]?.replaceAll('&amp;', '&');
}

export function outage(error: unknown): never {
  throw new StorageOutage((error as Error).cause ?? error);
}

function refusal(status: number, xml: string): StorageOutage {
  return new StorageOutage(
    [`S3 answered ${status}`, elementOf(xml, 'Code'), elementOf(xml, 'Message')].filter(Boolean).join(': '),
  );
}
