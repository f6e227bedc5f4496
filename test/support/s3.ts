import { writeFileSync } from 'node:fs';
import { AwsClient } from 'aws4fetch';
import { startDaemon } from './daemon.js';
import { tempFolder } from './folders.js';
import { programPath } from './needs.js';
import { freePort } from './ports.js';

/** SeaweedFS's S3, with one empty bucket. */
export async function startS3({ accessKey = 'mailroll', secretKey = 'a/secret+key', bucket = 'mailroll' } = {}) {
  const folder = tempFolder('s3');
  const identity = {
    name: accessKey,
    credentials: [{ accessKey, secretKey }],
    actions: ['Admin', 'Read', 'Write', 'List'],
  };
  writeFileSync(`${folder}/identities.json`, JSON.stringify({ identities: [identity] }));
  const port = await freePort();
  const flags: Record<string, unknown> = {
    dir: folder,
    ip: '127.0.0.1',
    'ip.bind': '127.0.0.1',
    s3: true,
    's3.config': `${folder}/identities.json`,
    's3.port': port,
    's3.port.grpc': await freePort(),
    's3.port.iceberg': 0,
    'master.peers': 'none',
    'master.telemetry': false,
    'master.volumeSizeLimitMB': 256,
    'volume.max': 200,
    'volume.minFreeSpace': '100MiB',
    'volume.preStopSeconds': 0,
  };
  for (const part of ['master', 'volume', 'filer']) {
    Object.assign(flags, { [`${part}.port`]: await freePort(), [`${part}.port.grpc`]: await freePort() });
  }

  const endpoint = `http://127.0.0.1:${port}`;
  const client = new AwsClient({ accessKeyId: accessKey, secretAccessKey: secretKey, service: 's3', retries: 0 });
  // The port answers before there is a volume to write to.
  async function probe(): Promise<void> {
    await client.fetch(`${endpoint}/${bucket}`, { method: 'PUT' });
    const written = await client.fetch(`${endpoint}/${bucket}/probe`, { method: 'PUT', body: Buffer.alloc(4096) });
    if (!written.ok) throw new Error(await written.text());
  }

  const command = [
    programPath('seaweedfs'),
    'server',
    ...Object.entries(flags).map(([name, value]) => `-${name}=${value}`),
  ];
  const url = `s3://${accessKey}:${encodeURIComponent(secretKey)}@${bucket}?endpoint=${endpoint}`;
  return { ...(await startDaemon({ command, folder, probe, stopSignal: 'KILL' })), port, url };
}
