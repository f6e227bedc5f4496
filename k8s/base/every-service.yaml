apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  template:
    metadata:
      labels: { mailroll/role: service }
    spec:
      containers:
        - name: mailroll
          ports:
            - { name: ops, containerPort: 9464 }
          startupProbe:
            httpGet: { path: /healthz, port: ops }
            periodSeconds: 2
            failureThreshold: 60
          # Fails until the migrations are applied, and while a server that this service needs is down.
          readinessProbe:
            httpGet: { path: /readyz, port: ops }
            timeoutSeconds: 3
          livenessProbe:
            httpGet: { path: /healthz, port: ops }
            timeoutSeconds: 5
            failureThreshold: 6
