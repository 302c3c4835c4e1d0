# A production market. docs/deployment.md says what goes in .env, and how to open the market with `init`.
name: mms

x-market: &market
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 40s
  logging:
    driver: local  # Unlike the default, it rotates.
  environment:  # An empty value stands for the default.
    DATABASE_URL: postgresql://mms:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres:5432/mms
    REDIS_URL: redis://redis:6379/0
    MMS_SECRET_KEY: ${MMS_SECRET_KEY:?Set MMS_SECRET_KEY in .env}
    MMS_ALLOWED_HOSTS: ${MMS_ALLOWED_HOSTS:?Set MMS_ALLOWED_HOSTS in .env}
    MMS_CSRF_TRUSTED_ORIGINS: ${MMS_CSRF_TRUSTED_ORIGINS:-}
    MMS_SITE_URL: ${MMS_SITE_URL:-}
    MMS_MAIL_FROM: ${MMS_MAIL_FROM:-}
    MMS_SMTP_HOST: ${MMS_SMTP_HOST:-}
    MMS_SMTP_PORT: ${MMS_SMTP_PORT:-}
    MMS_SMTP_USER: ${MMS_SMTP_USER:-}
    MMS_SMTP_PASSWORD: ${MMS_SMTP_PASSWORD:-}
    MMS_SMTP_STARTTLS: ${MMS_SMTP_STARTTLS:-}
    MMS_HTTPS: ${MMS_HTTPS:-}
    MMS_HSTS_SUBDOMAINS: ${MMS_HSTS_SUBDOMAINS:-}
    MMS_API_RATE_LIMIT: ${MMS_API_RATE_LIMIT:-}
    MMS_API_ANONYMOUS_RATE_LIMIT: ${MMS_API_ANONYMOUS_RATE_LIMIT:-}
    MMS_METRICS_TOKEN: ${MMS_METRICS_TOKEN:-}
    MMS_LOG_FORMAT: ${MMS_LOG_FORMAT:-}
    MMS_LOG_LEVEL: ${MMS_LOG_LEVEL:-}
    MMS_LOG_ERROR_TEXTS: ${MMS_LOG_ERROR_TEXTS:-}
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

x-probe: &probe
  interval: 30s
  timeout: 20s
  start_period: 60s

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
    command: [serve, --host, 0.0.0.0, --processes, "4"]
    ports:
      # Only this machine's reverse proxy, which ends TLS, may reach the web server.
      - 127.0.0.1:${MMS_PORT:-8000}:8000
    healthcheck:
      <<: *probe
      test: [CMD, mms, probe, web]

  worker-gates:
    <<: *market
    command: [worker, --queue, gates]
    healthcheck:
      <<: *probe
      test: [CMD, mms, probe, gates]

  worker-auction:
    <<: *market
    command: [worker, --queue, auction]
    healthcheck:
      <<: *probe
      test: [CMD, mms, probe, auction]

  worker-slow:
    <<: *market
    command: [worker, --queue, slow]
    healthcheck:
      <<: *probe
      test: [CMD, mms, probe, slow]

  beat:
    <<: *market
    command: [beat]
    healthcheck:
      <<: *probe
      test: [CMD, mms, probe, beat]

volumes:
  postgres:
