apiVersion: apps/v1
kind: Deployment
metadata:
  name: web
  labels: { mailroll/role: service }
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: web }
  template:
    metadata:
      labels: { app.kubernetes.io/name: web }
    spec:
      terminationGracePeriodSeconds: 150
      containers:
        - name: mailroll
          args: [run, web]
          ports:
            - { name: http, containerPort: 8080 }
          lifecycle:
            # The Ingress learns a moment late that a pod is going.
            preStop: { exec: { command: [sleep, '5'] } }
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { memory: 512Mi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: web
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: web }
---
apiVersion: v1
kind: Service
metadata:
  name: web
spec:
  selector: { app.kubernetes.io/name: web }
  ports:
    - { name: http, port: 8080, targetPort: http }
