apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: mailroll
spec:
  selector:
    matchLabels: { mailroll/role: service }
  podMetricsEndpoints:
    - port: ops
      path: /metrics
      relabelings:
        - { targetLabel: job, replacement: mailroll }
        - { targetLabel: service, sourceLabels: [__meta_kubernetes_pod_label_app_kubernetes_io_name] }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: metrics
spec:
  podSelector:
    matchLabels: { mailroll/role: service }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: ops }]
      from:
        - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } }
