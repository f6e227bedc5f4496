import { afterAll, beforeAll, expect, it } from 'vitest';
import { checkSettings } from '#libs/settings';
import { SERVICES } from '#test/installation';
import { needs } from '#test/needs';
import { startKubeApi } from './kube-api.js';
import { render } from './manifests.js';

const COMPONENTS = ['hpa', 'inbox', 'pinned-fetcher', 'secret-files', 'monitoring'];
// Their definitions come with KEDA and the Prometheus Operator.
const CUSTOM_KINDS = ['ScaledObject', 'PodMonitor', 'PrometheusRule'];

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
