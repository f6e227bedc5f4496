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

configMapGenerator:
  - name: mailroll
    literals:
      - MAILROLL_HOST=0.0.0.0
