apiVersion: v1
kind: Service
metadata:
  name: inbox
spec:
  type: LoadBalancer
  externalTrafficPolicy: Local # Keeps each client's address, or all would seem to be a node
  selector: { app.kubernetes.io/name: fetcher }
  ports:
    - { name: smtp, port: 25, targetPort: smtp }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: inbox
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: fetcher }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: smtp }]
