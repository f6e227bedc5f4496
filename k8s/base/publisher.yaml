apiVersion: apps/v1
kind: Deployment
metadata:
  name: publisher
  labels: { mailroll/role: service }
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: publisher }
  template:
    metadata:
      labels: { app.kubernetes.io/name: publisher }
    spec:
      terminationGracePeriodSeconds: 150
      containers:
        - name: mailroll
          args: [run, publisher]
          resources:
            requests: { cpu: 50m, memory: 256Mi }
            limits: { memory: 512Mi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: publisher
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: publisher }
