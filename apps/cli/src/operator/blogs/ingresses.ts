import { createHash } from 'node:crypto';
import { stringify } from 'yaml';
import { allItems } from '../../client/lists.js';
import type { CommandContext, CommandResult } from '../api-command.js';

interface IngressOptions {
  class?: string;
  clusterIssuer?: string;
}

const MAX_READABLE_NAME = 40;

/** For `kubectl apply`. Each domain has an Ingress and a certificate of its own, so one whose DNS is wrong holds up no other. */
export async function printIngresses({ api, options }: CommandContext<IngressOptions>): Promise<CommandResult> {
  const blogs = await allItems<{ domain: string | null; state: string }>(api, '/blogs', { use: 'false' });
  const domains = blogs.flatMap(({ domain, state }) => (domain && state !== 'deleted' ? domain : [])).toSorted();
  const data = { apiVersion: 'v1', kind: 'List', items: domains.map((domain) => ingressFor(domain, options)) };
  // Kubernetes reads YAML 1.1, where a bare `no` or `on` is no text.
  const lines = stringify(data, { version: '1.1' }).trimEnd().split('\n');
  return { data, lines, note: domains.length === 0 && 'No blog has a domain of its own.' };
}

function ingressFor(host: string, { class: ingressClassName, clusterIssuer }: IngressOptions): object {
  // Named after the domain, so that a blog that is renamed keeps its certificate. The hash tells a-b.org from a.b.org.
  const hash = createHash('sha256').update(host).digest('hex').slice(0, 8);
  const name = `blog-${host.replace(/[^a-z0-9]/g, '-').slice(0, MAX_READABLE_NAME)}-${hash}`;
  const issuer = clusterIssuer
    ? { 'cert-manager.io/cluster-issuer': clusterIssuer }
    : { 'cert-manager.io/issuer': 'mailroll' };
  const backend = { service: { name: 'web', port: { name: 'http' } } };
  return {
    apiVersion: 'networking.k8s.io/v1',
    kind: 'Ingress',
    metadata: {
      name,
      labels: { 'mailroll/ingress': 'blog' },
      annotations: issuer,
    },
    spec: {
      ingressClassName,
      tls: [{ hosts: [host], secretName: `${name}-tls` }],
      rules: [{ host, http: { paths: [{ path: '/', pathType: 'Prefix', backend }] } }],
    },
  };
}
