# A whole site on one machine. Copy env.example to .env, fill it in, and run
#   docker compose up --detach --build
name: sunconic

x-site: &site
  build: {context: .., dockerfile: deploy/Dockerfile}
  env_file: .env
  environment:
    DATABASE_URL: postgres://sunconic:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/sunconic
    REDIS_URL: redis://redis:6379/0
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  stop_grace_period: 35s
  logging: &logging {driver: local}  # which rotates its files
  depends_on:
    upgrade: {condition: service_completed_successfully}
    redis: {condition: service_started}

services:
  upgrade:
    <<: *site
    command: sunconic manage upgrade
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *site
    command: gunicorn --config python:portal.gunicorn --bind 0.0.0.0:8000

  worker-quick:
    <<: *site
    command: celery --quiet --app portal.celery worker --queues quick --concurrency 2

  worker-heavy:
    <<: *site
    command: celery --quiet --app portal.celery worker --queues heavy --concurrency 2

  beat:
    <<: *site
    command: celery --quiet --app portal.celery beat

  proxy:
    image: caddy:2
    environment:
      SUNCONIC_HOSTS: ${SUNCONIC_HOSTS:?set it in .env}
      SUNCONIC_UPSTREAM: web:8000
    ports: ["80:80", "443:443"]
    volumes: ["./Caddyfile:/etc/caddy/Caddyfile:ro", "certificates:/data"]
    restart: unless-stopped
    logging: *logging

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: sunconic
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username sunconic
      interval: 3s
      retries: 20
    restart: unless-stopped
    logging: *logging

  redis:
    image: redis:7
    command: redis-server --save ""  # it only wakes workers, and holds nothing worth keeping
    restart: unless-stopped
    logging: *logging

volumes:
  certificates:
  database:
