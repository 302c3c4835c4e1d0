# A production market. docs/deployment.md says what goes in .env, and how to open the market with `init`.
name: mms

x-market: &market
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 40s
  environment:
    DATABASE_URL: postgresql://mms:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres:5432/mms
    REDIS_URL: redis://redis:6379/0
    MMS_SECRET_KEY: ${MMS_SECRET_KEY:?Set MMS_SECRET_KEY in .env}
    MMS_ALLOWED_HOSTS: ${MMS_ALLOWED_HOSTS:?Set MMS_ALLOWED_HOSTS in .env},127.0.0.1
    MMS_CSRF_TRUSTED_ORIGINS: ${MMS_CSRF_TRUSTED_ORIGINS:-}
    MMS_SITE_URL: ${MMS_SITE_URL:-}
    MMS_MAIL_FROM: ${MMS_MAIL_FROM:-}
    MMS_SMTP_HOST: ${MMS_SMTP_HOST:-}
    MMS_SMTP_PORT: ${MMS_SMTP_PORT:-587}
    MMS_SMTP_USER: ${MMS_SMTP_USER:-}
    MMS_SMTP_PASSWORD: ${MMS_SMTP_PASSWORD:-}
    MMS_SMTP_STARTTLS: ${MMS_SMTP_STARTTLS:-true}
    MMS_HTTPS: ${MMS_HTTPS:-true}
    MMS_LOG_LEVEL: ${MMS_LOG_LEVEL:-INFO}
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

services:
  postgres:
    image: postgres:16
    restart: unless-stopped
    shm_size: 1gb
    environment:
      POSTGRES_USER: mms
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, mms]
      interval: 5s
      retries: 24

  redis:
    image: redis:7
    restart: unless-stopped
    # Redis holds nothing that cannot be rebuilt from PostgreSQL.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 24

  web:
    <<: *market
    command: [serve, --host, 0.0.0.0]
    ports:
      # Only this machine's reverse proxy, which ends TLS, may reach the web server.
      - 127.0.0.1:${MMS_PORT:-8000}:8000
    healthcheck:
      test: [CMD, python, -c, "from urllib.request import urlopen; urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 15s
      start_period: 30s

  worker:
    <<: *market
    command: [worker]

  beat:
    <<: *market
    command: [beat]

volumes:
  postgres:
