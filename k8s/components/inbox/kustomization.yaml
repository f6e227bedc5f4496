# Opens the fetchers' SMTP inbox to the world. Mail must be sent to a blog's secret address.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

resources:
  - service.yaml

patches:
  - patch: |
      apiVersion: apps/v1
      kind: Deployment
      metadata:
        name: fetcher
      spec:
        template:
          spec:
            containers:
              - name: mailroll
                env:
                  - { name: MAILROLL_INBOX_PORT, value: '2525' }
                ports:
                  - { name: smtp, containerPort: 2525 }
