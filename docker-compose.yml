# docker compose up
# The blog is then at http://127.0.0.1:8080, and the mail it sends at http://127.0.0.1:8025.
# Settings go in .env beside this file. See docs/deploy.md.
name: mailroll

# .env goes to every container, so each blanks the secrets there that it has no use for.
x-no-key: &no-key { MAILROLL_SECRET: '', MAILROLL_OLD_SECRETS: '' }
x-no-admin-token: &no-admin-token { MAILROLL_ADMIN_TOKEN: '' }
x-no-smtp: &no-smtp { SMTP_URL: '' }
x-no-dkim: &no-dkim { MAILROLL_DKIM_KEY: '' }
x-no-oauth: &no-oauth { MAILROLL_GOOGLE_CLIENT_SECRET: '', MAILROLL_MICROSOFT_CLIENT_SECRET: '' }
x-no-grant: &no-grant { MAILROLL_OAUTH_REFRESH_TOKEN: '' }
x-no-mailbox: &no-mailbox { MAILROLL_MAILBOX_URL: '' }
x-no-inbox: &no-inbox { MAILROLL_INBOX_KEY: '' }
x-no-storage: &no-storage { STORAGE_URL: '', AWS_ACCESS_KEY_ID: '', AWS_SECRET_ACCESS_KEY: '', AWS_SESSION_TOKEN: '' }

x-environment: &environment
  DATABASE_URL_FILE: /secrets-database/database-url
  MAILROLL_SECRET_FILE: /secrets-key/secret
  REDIS_URL: redis://redis:6379
  SMTP_URL: ${SMTP_URL:-smtp://mailpit:1025?tls=off}
  MAILROLL_PUBLIC_URL: ${MAILROLL_PUBLIC_URL:-http://127.0.0.1:8080}

x-worker-environment: &worker-environment
  <<: [*no-admin-token, *no-smtp, *no-dkim, *no-oauth, *no-grant, *no-mailbox, *no-inbox, *environment]

x-container: &container
  image: mailroll
  pull_policy: never # The service `secrets` builds it. Several builds of one tag would collide.
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  volumes: ['data:/data', 'secrets-database:/secrets-database:ro', 'secrets-key:/secrets-key:ro']
  env_file: [{ path: .env, required: false }]

x-service: &service
  <<: *container
  restart: unless-stopped
  stop_grace_period: 150s
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:9464/readyz').then((reply) => process.exit(reply.ok ? 0 : 1))"]
    interval: 30s
    start_period: 60s

services:
  fetcher:
    <<: *service
    command: [run, fetcher]
    environment:
      <<: [*no-admin-token, *no-smtp, *no-dkim, *no-grant, *no-mailbox, *environment]

  parser:
    <<: *service
    command: [run, parser]
    environment: *worker-environment

  image-processor:
    <<: *service
    command: [run, image-processor]
    volumes: ['data:/data', 'secrets-database:/secrets-database:ro']
    environment:
      <<: [*no-key, *worker-environment]
      MAILROLL_SECRET_FILE: ''
    stop_grace_period: 61m # The longest video

  notifier:
    <<: *service
    command: [run, notifier]
    environment:
      <<: [*no-admin-token, *no-mailbox, *no-inbox, *environment]

  publisher:
    <<: *service
    command: [run, publisher]
    environment: *worker-environment

  web:
    <<: *service
    command: [run, web]
    environment:
      <<: *worker-environment
      MAILROLL_SMTP_ELSEWHERE: 'true'
    ports: ['127.0.0.1:8080:8080']

  admin-api:
    <<: *service
    command: [run, admin-api]
    ports: ['127.0.0.1:8081:8081']
    volumes: ['data:/data', 'secrets:/secrets:ro']
    environment:
      <<: [*no-inbox, *environment]
      DATABASE_URL_FILE: /secrets/database-url
      MAILROLL_SECRET_FILE: /secrets/secret
      MAILROLL_ADMIN_TOKEN_FILE: /secrets/admin-token
      MAILROLL_ADMIN_URL: http://127.0.0.1:8081 # For `docker compose exec admin-api mailroll …`

  migrate:
    <<: *container
    command: [migrate]
    environment:
      <<: [*no-admin-token, *no-smtp, *no-dkim, *no-oauth, *no-inbox, *no-storage, *environment]
      REDIS_URL: ''
    depends_on:
      postgres: { condition: service_healthy }

  # Makes up the passwords at the first start, so that none stands in this file, and shares them out.
  secrets:
    <<: *container
    build: .
    entrypoint: [sh, make-secrets.sh, /secrets, /secrets-database, /secrets-key]
    env_file: []
    volumes: ['secrets:/secrets', 'secrets-database:/secrets-database', 'secrets-key:/secrets-key']

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: mailroll
      POSTGRES_DB: mailroll
      POSTGRES_PASSWORD_FILE: /secrets-database/postgres-password
    volumes: ['postgres:/var/lib/postgresql/data', 'secrets-database:/secrets-database:ro']
    depends_on:
      secrets: { condition: service_completed_successfully }
    healthcheck:
      # Over TCP, since the server that sets the database up listens only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, mailroll]
      interval: 5s
      start_period: 60s

  # It only wakes workers, so it needs no volume.
  redis:
    image: redis:7.2
    restart: unless-stopped
    command: [redis-server, --maxmemory-policy, noeviction, --save, '']
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

  mailpit:
    image: axllent/mailpit:v1.32.0
    restart: unless-stopped
    ports: ['127.0.0.1:8025:8025']
    healthcheck:
      test: [CMD, wget, --quiet, --spider, 'http://127.0.0.1:8025/readyz']
      interval: 30s

volumes:
  data:
  postgres:
  secrets:
  secrets-database:
  secrets-key:
