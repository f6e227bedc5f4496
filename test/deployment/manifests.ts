import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import { expect } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { tempFolder } from '#test/folders';
import { programPath } from '#test/needs';
import type { Container } from './containers.js';

/** As an operator's own overlay would combine them. */
export function render(base: string, components: string[] = []) {
  const folder = tempFolder('overlay');
  const from = (path: string) => relative(folder, resolve('k8s', path));
  const kustomization = {
    namespace: 'mailroll',
    resources: [from(base)],
    components: components.map((name) => from(`components/${name}`)),
  };
  writeFileSync(`${folder}/kustomization.yaml`, JSON.stringify(kustomization));
  const yaml = execFileSync(programPath('kubectl'), ['kustomize', folder], { encoding: 'utf8' });
  const objects = parseAllDocuments(yaml, { version: '1.1' }).map((document) => document.toJS());
  const all = (...kinds: string[]) => objects.filter(({ kind }) => kinds.includes(kind));
  const one = (kind: string, name: string) => all(kind).find(({ metadata }) => metadata.name === name);

  /** The workload that a Service's port leads to, and the container port there. */
  function behind(serviceName: string, wanted: string | number) {
    const { selector, ports } = one('Service', serviceName).spec;
    const { targetPort } = ports.find(({ name, port }) => [name, port].includes(wanted));
    const workload = all('Deployment', 'StatefulSet').find(({ spec }) =>
      Object.entries(selector).every(([label, value]) => spec.template.metadata.labels[label] === value),
    );
    return { name: workload.metadata.name, port: portOf(workload.spec.template.spec.containers[0], targetPort) };
  }

  /** `secret` is the operator's Secret. `inFile` prepares a value for a mounted file. */
  function containers(secret: Record<string, string>, inFile: (value: string) => string): Container[] {
    return all('Job', 'Deployment').map(({ metadata, spec }) => {
      const pod = spec.template.spec;
      const [container] = pod.containers;
      const env = {};
      for (const { configMapRef, secretRef } of container.envFrom) {
        if (secretRef) expect(secretRef.name).toBe('mailroll');
        Object.assign(env, secretRef ? secret : one('ConfigMap', configMapRef.name).data);
      }
      const secretVolume = pod.volumes.find((volume) => volume.secret?.secretName === 'mailroll');
      const mounted = container.volumeMounts.find(({ name }) => name === secretVolume?.name)?.mountPath;
      for (const { name, value } of container.env ?? []) {
        env[name] = value.startsWith(`${mounted}/`) ? fileWith(inFile(secret[basename(value)]!)) : value;
      }
      const declared = [container.startupProbe, container.readinessProbe, container.livenessProbe].filter(Boolean);
      const probes = declared.map(({ httpGet }) => async (host: string) => {
        expect((await fetch(`http://${host}:${portOf(container, httpGet.port)}${httpGet.path}`)).status).toBe(200);
      });
      expect(container.command, 'the image’s entry point is kept').toBeUndefined();
      return { name: metadata.name, args: container.args, env, probes };
    });
  }

  return { objects, all, one, behind, containers };
}

function portOf(container, port: string | number): number {
  return container.ports.find(({ name, containerPort }) => [name, containerPort].includes(port)).containerPort;
}

function fileWith(value: string): string {
  const file = `${tempFolder('secret')}/value`;
  writeFileSync(file, value);
  return file;
}
