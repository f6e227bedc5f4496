apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: servers
spec:
  podSelector:
    matchLabels: { mailroll/role: server }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: main }]
      from:
        - podSelector: {}
        - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: keda } }
