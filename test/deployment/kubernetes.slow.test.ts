import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { domainToASCII } from 'node:url';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { checkSettings } from '#libs/settings';
import { tempFolder } from '#test/folders';
import { SERVICES, startInstallation } from '#test/installation';
import { needs } from '#test/needs';
import { SECRET_NAMES, secretsOf } from './containers.js';
import { startKubeApi } from './kube-api.js';
import { render } from './manifests.js';

const COMPONENTS = ['hpa', 'inbox', 'pinned-fetcher', 'secret-files', 'monitoring', 'certificates', 'aws-role'];
// Their definitions come with KEDA, the Prometheus Operator and cert-manager.
const CUSTOM_KINDS = ['ScaledObject', 'PodMonitor', 'PrometheusRule', 'Issuer'];

needs('kubectl', 'kubernetes')('a Kubernetes API server', () => {
  let kube;
  beforeAll(async () => {
    kube = await startKubeApi();
    await kube.kubectl(['apply', '-f', '-'], render('base').all('Namespace'));
  });
  afterAll(() => kube?.destroy());

  const tryOut = (objects) =>
    kube.kubectl(['create', '--dry-run=server', '--validate=strict', '--warnings-as-errors', '-f', '-'], objects);

  /** The pod that a workload's controller would make. */
  function podOf({ metadata, spec }) {
    const claims = (spec.volumeClaimTemplates ?? []).map(({ metadata: { name } }) => ({
      name,
      persistentVolumeClaim: { claimName: name },
    }));
    const volumes = [...(spec.template.spec.volumes ?? []), ...claims];
    return { apiVersion: 'v1', kind: 'Pod', metadata, spec: { ...spec.template.spec, volumes } };
  }

  it.each([
    ['base', []],
    ['overlays/trial', []],
    ['overlays/production', []],
    ['overlays/production', COMPONENTS],
  ])('accepts %s %j, and its pods, under strict validation and the restricted profile', async (base, components) => {
    const manifests = render(base, components);
    const objects = manifests.objects.filter(({ kind }) => ![...CUSTOM_KINDS, 'Namespace'].includes(kind));
    const sent = [...objects, ...manifests.all('Deployment', 'StatefulSet', 'Job').map(podOf)];
    expect((await tryOut(sent)).stdout.match(/ created/g)).toHaveLength(sent.length);
  });

  it.each([[[]], [['pinned-fetcher', 'secret-files']]])(
    'gives each pod its own secrets and no others, with %j',
    (components) => {
      const secret = Object.fromEntries(SECRET_NAMES.map((name) => [name, 'a secret']));
      const containers = render('overlays/production', components).containers(secret, String);
      expect(containers.length).toBeGreaterThan(SERVICES.length);
      for (const { name, args, env } of containers) {
        // A pinned fetcher has no inbox.
        const wanted = secretsOf(args.at(-1)).filter(
          (one) => name !== 'fetcher-newsroom' || one !== 'MAILROLL_INBOX_KEY',
        );
        expect(
          SECRET_NAMES.filter((one) => env[one] || env[`${one}_FILE`]),
          name,
        ).toEqual(wanted);
        expect(
          SECRET_NAMES.filter((one) => env[one] && env[`${one}_FILE`]),
          name,
        ).toEqual([]);
      }
    },
  );

  it('routes the host that an operator puts in the production overlay', () => {
    const folder = tempFolder('k8s');
    cpSync('k8s', folder, { recursive: true });
    const overlay = `${folder}/overlays/production/kustomization.yaml`;
    writeFileSync(overlay, readFileSync(overlay, 'utf8').replaceAll('photos.example.org', 'clubs.test'));
    const { spec } = render(dirname(overlay), ['certificates']).one('Ingress', 'web');
    expect(spec).toMatchObject({ rules: [{ host: 'clubs.test' }], tls: [{ hosts: ['clubs.test'] }] });
  });

  it('takes the Ingresses of the blogs’ domains, and drops that of a domain that has gone', async () => {
    const mailroll = await startInstallation('embedded');
    onTestFinished(mailroll.destroy);
    const domains = ['a-b.example.org', 'a.b.example.org', 'фото.example.org', `${'long.'.repeat(20)}example.org`];
    for (const [index, domain] of domains.entries())
      await mailroll.api.post('/blogs', { slug: `club${index}`, title: 'Club', domain });

    async function applied() {
      const { items } = parse((await mailroll.command(['blogs', 'ingresses', '--class', 'nginx'])).stdout);
      const pruning = ['--prune', '-l', 'mailroll/ingress=blog', '--prune-allowlist', 'networking.k8s.io/v1/Ingress'];
      await kube.kubectl(['-n', 'mailroll', 'apply', '--validate=strict', ...pruning, '-f', '-'], items);
      return JSON.parse((await kube.kubectl(['-n', 'mailroll', 'get', 'ingress', '-o', 'json'])).stdout).items;
    }
    const manifests = render('overlays/production', ['certificates']);
    const ingresses = await applied();
    expect(new Set(ingresses.map(({ spec }) => spec.tls[0].secretName)).size).toBe(domains.length);
    for (const { metadata, spec } of ingresses) {
      const { service } = spec.rules[0].http.paths[0].backend;
      expect(manifests.behind(service.name, service.port.name)).toEqual({ name: 'web', port: 8080 });
      expect(manifests.one('Issuer', metadata.annotations['cert-manager.io/issuer'])).toBeDefined();
      expect(spec).toMatchObject({ ingressClassName: 'nginx', tls: [{ hosts: [spec.rules[0].host] }] });
    }

    await mailroll.command(['blogs', 'set', 'club0', '--domain', 'off']);
    const hosts = (await applied()).map(({ spec }) => spec.rules[0].host);
    expect(hosts.toSorted()).toEqual([domains[1], domains[3], domainToASCII(domains[2])]);
  });

  it('would refuse a pod that may run as root, and a misspelt field', async () => {
    const pod = podOf(render('base').one('Deployment', 'web'));
    await expect(tryOut([{ ...pod, spec: { ...pod.spec, securityContext: {} } }])).rejects.toThrow(
      'violates PodSecurity',
    );
    await expect(tryOut([{ ...pod, spec: { ...pod.spec, enableServiceLink: false } }])).rejects.toThrow(
      'unknown field',
    );
  });

  it('is given, for each service, probes, limits, a budget and time to finish', () => {
    const base = render('base');
    for (const name of SERVICES) {
      const pod = base.one('Deployment', name).spec.template.spec;
      expect(pod.enableServiceLinks).toBe(false);
      expect(Object.keys(pod.containers[0])).toEqual(
        expect.arrayContaining(['startupProbe', 'readinessProbe', 'livenessProbe']),
      );
      expect(pod.containers[0].resources.limits.memory).toBeDefined();
      expect(base.one('PodDisruptionBudget', name)).toBeDefined();
    }
    const grace = base.one('Deployment', 'image-processor').spec.template.spec.terminationGracePeriodSeconds;
    expect(grace).toBeGreaterThan(checkSettings('up', {}).transcodeSeconds);
    expect(base.all('Ingress').map(({ metadata }) => metadata.name)).toEqual(['web']);
  });
});
