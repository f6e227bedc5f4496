# Mounts the Secret as files, so that no secret is in the environment. KEDA needs the environment.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

patches:
  - path: files.yaml
    target: { labelSelector: mailroll/role }
