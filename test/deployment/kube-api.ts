import { execFile } from 'node:child_process';
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { certificates } from '#test/certificates';
import { startDaemon } from '#test/daemon';
import { tempFolder } from '#test/folders';
import { programPath } from '#test/needs';
import { freePort } from '#test/ports';
import { which } from '#test/programs';

const flags = (values: object) => Object.entries(values).map(([name, value]) => `--${name}=${value}`);

/** A real API server with its admission checks. It has no node, so nothing that it accepts runs. */
export async function startKubeApi() {
  const [store, peer] = [`http://127.0.0.1:${await freePort()}`, `http://127.0.0.1:${await freePort()}`];
  const etcd = await startDaemon({
    command: [
      which('etcd')!,
      ...flags({ 'listen-client-urls': store, 'advertise-client-urls': store, 'listen-peer-urls': peer }),
    ],
    folder: tempFolder('etcd'),
    probe: () => fetch(`${store}/health`),
    stopSignal: 'KILL',
  });

  const [folder, port, token] = [tempFolder('kube'), await freePort(), randomBytes(16).toString('hex')];
  const { caFile, certFile, keyFile } = certificates();
  const server = `https://127.0.0.1:${port}`;
  writeFileSync(`${folder}/tokens`, `${token},tests,tests,system:masters\n`);
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  writeFileSync(`${folder}/signing-key`, privateKey.export({ type: 'pkcs1', format: 'pem' }));

  function kubectl(args: string[], objects?: object[]) {
    const access = flags({
      server,
      token,
      'certificate-authority': caFile,
      kubeconfig: '/dev/null',
      'cache-dir': folder,
    });
    const call = promisify(execFile)(programPath('kubectl'), [...access, ...args]);
    call.child.stdin!.end(objects && JSON.stringify({ apiVersion: 'v1', kind: 'List', items: objects }));
    return call;
  }

  const api = await startDaemon({
    command: [
      programPath('kubernetes'),
      ...flags({
        'etcd-servers': store,
        'bind-address': '127.0.0.1',
        'advertise-address': '127.0.0.1',
        'secure-port': port,
        'endpoint-reconciler-type': 'none',
        'tls-cert-file': certFile,
        'tls-private-key-file': keyFile,
        'token-auth-file': `${folder}/tokens`,
        'service-account-issuer': server,
        'service-account-key-file': `${folder}/signing-key`,
        'service-account-signing-key-file': `${folder}/signing-key`,
        'service-cluster-ip-range': '10.96.0.0/16',
        // No controller makes service accounts here, and no manifest may make the server call out.
        'disable-admission-plugins': 'ServiceAccount,MutatingAdmissionWebhook,ValidatingAdmissionWebhook',
      }),
    ],
    folder,
    probe: () => kubectl(['get', '--raw', '/readyz']),
    stopSignal: 'KILL',
  });
  return { kubectl, destroy: () => api.destroy().then(etcd.destroy) };
}
