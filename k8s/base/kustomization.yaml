apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: mailroll

resources:
  - namespace.yaml
  - migrate.yaml
  - fetcher.yaml
  - parser.yaml
  - image-processor.yaml
  - notifier.yaml
  - publisher.yaml
  - web.yaml
  - admin-api.yaml
  - ingress.yaml
  - network-policies.yaml

# Each service's file holds what sets it apart. These add what all have in common.
patches:
  - path: every-pod.yaml
    target: { labelSelector: mailroll/role }
  - path: every-service.yaml
    target: { labelSelector: mailroll/role=service }
  # Each pod gets only the keys of the Secret `mailroll` that it reads. One that needs a missing key names it and ends.
  - path: secrets/database.yaml
    target: { labelSelector: mailroll/role }
  - path: secrets/queues-and-storage.yaml
    target: { labelSelector: mailroll/role=service }
  - path: secrets/key.yaml
    target: { labelSelector: mailroll/role, name: 'migrate|fetcher|parser|notifier|publisher|web|admin-api' }
  - path: secrets/admin-token.yaml
    target: { labelSelector: mailroll/role, name: 'admin-api' }
  - path: secrets/smtp.yaml
    target: { labelSelector: mailroll/role, name: 'notifier|admin-api' }
  - path: secrets/dkim.yaml
    target: { labelSelector: mailroll/role, name: 'notifier|admin-api' }
  - path: secrets/oauth-clients.yaml
    target: { labelSelector: mailroll/role, name: 'fetcher|notifier|admin-api' }
  - path: secrets/oauth-grant.yaml
    target: { labelSelector: mailroll/role, name: 'migrate|notifier|admin-api' }
  - path: secrets/first-blog.yaml
    target: { labelSelector: mailroll/role, name: 'migrate|admin-api' }
  - path: secrets/inbox.yaml
    target: { labelSelector: mailroll/role, name: 'fetcher' }

configMapGenerator:
  - name: mailroll
    literals:
      - MAILROLL_HOST=0.0.0.0
      - MAILROLL_SMTP_ELSEWHERE=true # For web. Make it false if the Secret has no SMTP_URL.
