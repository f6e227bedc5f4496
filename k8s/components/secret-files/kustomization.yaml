# Gives each pod its share of the Secret's six production keys as files, and not in the environment, which KEDA needs.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

patches:
  - path: database.yaml
    target: { labelSelector: mailroll/role }
  - path: queues-and-storage.yaml
    target: { labelSelector: mailroll/role=service }
  - path: key.yaml
    target: { labelSelector: mailroll/role, name: 'migrate|fetcher.*|parser|notifier|publisher|web|admin-api' }
  - path: admin-token.yaml
    target: { labelSelector: mailroll/role, name: 'admin-api' }
  - path: smtp.yaml
    target: { labelSelector: mailroll/role, name: 'notifier|admin-api' }
