# Everything in the cluster, to try Mailroll out. Make the Secret `mailroll` first: see docs/deploy.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: mailroll

resources:
  - ../../base
  - postgres.yaml
  - redis.yaml
  - s3.yaml
  - mailpit.yaml
  - network-policy.yaml

patches:
  - path: every-server.yaml
    target: { labelSelector: mailroll/server }

configMapGenerator:
  - name: mailroll
    behavior: merge
    literals:
      - MAILROLL_PUBLIC_URL=http://127.0.0.1:8080
      - MAILROLL_MAIL_FROM=blog@mailroll.localhost
      - REDIS_URL=redis://redis:6379
      - STORAGE_URL=s3://mailroll?endpoint=http://s3:8333&tls=off
      - SMTP_URL=smtp://mailpit:1025?tls=off
