apiVersion: apps/v1
kind: Deployment
metadata:
  name: image-processor
  labels: { mailroll/role: service }
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: image-processor }
  template:
    metadata:
      labels: { app.kubernetes.io/name: image-processor }
    spec:
      terminationGracePeriodSeconds: 3660 # The longest video: MAILROLL_TRANSCODE_SECONDS
      containers:
        - name: mailroll
          args: [run, image-processor]
          resources:
            requests: { cpu: '1', memory: 512Mi }
            limits: { cpu: '2', memory: 3Gi } # These size the pool of decoders
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: image-processor
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: image-processor }
