apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: redis
  labels: { mailroll/server: redis }
spec:
  serviceName: redis
  selector:
    matchLabels: { app.kubernetes.io/name: redis }
  template:
    metadata:
      labels: { app.kubernetes.io/name: redis }
    spec:
      containers:
        - name: server
          image: redis:7.2
          args: [redis-server, --maxmemory-policy, noeviction, --save, '']
          ports:
            - { name: main, containerPort: 6379 }
---
apiVersion: v1
kind: Service
metadata:
  name: redis
spec:
  selector: { app.kubernetes.io/name: redis }
  ports:
    - { port: 6379, targetPort: main }
