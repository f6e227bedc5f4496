# Scales workers by their due rows and fetchers by active mailboxes. Never to zero, or nothing would sweep.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

resources:
  - scaled-objects.yaml
