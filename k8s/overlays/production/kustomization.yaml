# Postgres, Redis and S3 are outside the cluster. Make the Secret `mailroll` first: see docs/deploy.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: mailroll

resources:
  - ../../base

images:
  - name: mailroll
    newName: registry.example.org/mailroll

replicas:
  - { name: web, count: 2 }
  - { name: fetcher, count: 2 }

configMapGenerator:
  - name: mailroll
    behavior: merge
    literals:
      - MAILROLL_PUBLIC_URL=https://photos.example.org
      - MAILROLL_MAIL_FROM=blog@example.org
      - MAILROLL_TRUSTED_PROXIES=10.0.0.0/8 # The Ingress controller's pods

patches:
  - target: { kind: Ingress, name: web }
    patch: |
      - { op: replace, path: /spec/rules/0/host, value: photos.example.org }
      - { op: add, path: /spec/tls, value: [{ hosts: [photos.example.org], secretName: web-tls }] }
