# An example of a pod for one mailbox. Copy it, and put that mailbox's name or id in fetcher.yaml.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

resources:
  - fetcher.yaml
