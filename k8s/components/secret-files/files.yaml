apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    spec:
      containers:
        - name: mailroll
          envFrom:
            - configMapRef: { name: mailroll }
          env:
            - { name: DATABASE_URL_FILE, value: /secrets/DATABASE_URL }
            - { name: REDIS_URL_FILE, value: /secrets/REDIS_URL }
            - { name: STORAGE_URL_FILE, value: /secrets/STORAGE_URL }
            - { name: SMTP_URL_FILE, value: /secrets/SMTP_URL }
            - { name: MAILROLL_SECRET_FILE, value: /secrets/MAILROLL_SECRET }
            - { name: MAILROLL_ADMIN_TOKEN_FILE, value: /secrets/MAILROLL_ADMIN_TOKEN }
          volumeMounts:
            - { name: secrets, mountPath: /secrets, readOnly: true }
      volumes:
        - name: secrets
          secret: { secretName: mailroll, defaultMode: 0440 }
