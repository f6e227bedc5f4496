apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: s3
  labels: { mailroll/server: s3 }
spec:
  serviceName: s3
  selector:
    matchLabels: { app.kubernetes.io/name: s3 }
  template:
    metadata:
      labels: { app.kubernetes.io/name: s3 }
    spec:
      containers:
        - name: server
          image: chrislusf/seaweedfs:4.18
          command:
            - weed
            - server
            - -dir=/data
            - -ip=127.0.0.1
            - -ip.bind=127.0.0.1
            - -s3
            - -s3.ip.bind=0.0.0.0
            - -master.peers=none
            - -master.telemetry=false
            - -master.volumeSizeLimitMB=256
            - -volume.max=0
          lifecycle:
            postStart:
              exec:
                command:
                  [
                    sh,
                    -c,
                    'until echo s3.bucket.create -name mailroll | weed shell -master=127.0.0.1:9333; do sleep 2; done',
                  ]
          env:
            - name: AWS_ACCESS_KEY_ID
              valueFrom: { secretKeyRef: { name: mailroll, key: AWS_ACCESS_KEY_ID } }
            - name: AWS_SECRET_ACCESS_KEY
              valueFrom: { secretKeyRef: { name: mailroll, key: AWS_SECRET_ACCESS_KEY } }
          ports:
            - { name: main, containerPort: 8333 }
          volumeMounts:
            - { name: data, mountPath: /data }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: 10Gi } }
---
apiVersion: v1
kind: Service
metadata:
  name: s3
spec:
  selector: { app.kubernetes.io/name: s3 }
  ports:
    - { port: 8333, targetPort: main }
