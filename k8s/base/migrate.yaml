apiVersion: batch/v1
kind: Job
metadata:
  name: migrate
  labels: { mailroll/role: migration }
  annotations:
    argocd.argoproj.io/hook: Sync
spec:
  # A Job cannot be changed, so this one removes itself to make way for the next `kubectl apply`.
  ttlSecondsAfterFinished: 5
  backoffLimit: 20
  template:
    metadata:
      labels: { app.kubernetes.io/name: migrate }
    spec:
      restartPolicy: OnFailure
      containers:
        - name: mailroll
          args: [migrate]
          resources:
            requests: { cpu: 100m, memory: 192Mi }
            limits: { memory: 512Mi }
