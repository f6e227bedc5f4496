apiVersion: apps/v1
kind: Deployment
metadata:
  name: notifier
  labels: { mailroll/role: service }
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: notifier }
  template:
    metadata:
      labels: { app.kubernetes.io/name: notifier }
    spec:
      terminationGracePeriodSeconds: 150
      containers:
        - name: mailroll
          args: [run, notifier]
          resources:
            requests: { cpu: 50m, memory: 256Mi }
            limits: { memory: 512Mi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: notifier
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: notifier }
