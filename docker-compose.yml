# Set TRIPSMITH_CLIENTS and TRIPSMITH_FLOWER_PASSWORD, here in a file named .env or in the shell, then:
#   docker compose up --build --scale worker=2
# A setting with no value is passed on if you have set it. docs/operations.md describes them all.
name: tripsmith

x-tripsmith: &tripsmith
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    redis:
      condition: service_healthy

x-common-settings: &common-settings
  TRIPSMITH_REDIS_URL: redis://redis:6379/0
  TRIPSMITH_LOG_LEVEL:

x-planning-settings: &planning-settings
  TRIPSMITH_CATALOGS: /catalogs
  TRIPSMITH_WEBHOOK_ALLOW_HOSTS:
  TRIPSMITH_OSRM_URL:
  TRIPSMITH_OSRM_BICYCLE_URL:
  TRIPSMITH_OSRM_FOOT_URL:
  TRIPSMITH_OSRM_REQUESTS_PER_SECOND:

# Workers need it too, for the streets of its regions.
# In the short form, Compose would take a relative path such as `maps` for the name of a volume.
x-catalogs: &catalogs
  type: bind
  source: ${TRIPSMITH_CATALOGS:-./shared/tripsmith/example/catalogs}
  target: /catalogs
  read_only: true

x-health-timing: &health-timing
  interval: 10s
  timeout: 8s
  retries: 3
  start_period: 60s

services:
  redis:
    image: redis:7-alpine
    # It has no published port: only the other services can reach it.
    command: >-
      redis-server --bind 0.0.0.0 --port 6379 --protected-mode no --dir /data
      --appendonly yes --appendfsync always --save ""
      --maxmemory ${REDIS_MAXMEMORY:-1gb} --maxmemory-policy noeviction
    restart: unless-stopped
    volumes:
      - jobs:/data
    healthcheck:
      <<: *health-timing
      test: [CMD, redis-cli, -e, -p, "6379", ping]
      interval: 2s

  api:
    <<: *tripsmith
    command: tripsmith api --host 0.0.0.0 --port 8000
    environment:
      <<: [*common-settings, *planning-settings]
      # With neither of these two, the api refuses to start.
      TRIPSMITH_CLIENTS:
      TRIPSMITH_API_KEYS:
      TRIPSMITH_CORS_ORIGINS:
      TRIPSMITH_RATE_LIMIT_PER_MINUTE:
      TRIPSMITH_MAX_UNFINISHED_JOBS:
      TRIPSMITH_QUOTA_MEGABYTES:
      TRIPSMITH_MAX_WAIT_SECONDS:
      TRIPSMITH_MAX_STREAMS:
      TRIPSMITH_PUBLIC_URL:
      TRIPSMITH_API_PROCESSES:
      TRIPSMITH_TILE_URL:
      TRIPSMITH_TILE_ATTRIBUTION:
    volumes:
      - *catalogs
    ports:
      - ${TRIPSMITH_HOST:-127.0.0.1}:${TRIPSMITH_PORT:-8000}:8000
    healthcheck:
      <<: *health-timing
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.build_opener(r.ProxyHandler({})).open("http://127.0.0.1:8000/healthz")

  worker:
    <<: *tripsmith
    command: tripsmith worker
    environment:
      <<: [*common-settings, *planning-settings]
      # For each container. Left unset, every one of them would count all the host's cores.
      TRIPSMITH_WORKERS: ${TRIPSMITH_WORKERS:-2}
      TRIPSMITH_LEASE_SECONDS:
      TRIPSMITH_JOB_TTL_SECONDS:
      TRIPSMITH_WEBHOOK_TIMEOUT_SECONDS:
      TRIPSMITH_WEBHOOK_RETRY_SECONDS:
      TRIPSMITH_WEBHOOK_GIVE_UP_SECONDS:
    volumes:
      - *catalogs
    healthcheck:
      <<: *health-timing
      test: [CMD, tripsmith, worker, --check]

  flower:
    <<: *tripsmith
    command: tripsmith flower --host 0.0.0.0 --port 5555
    environment:
      <<: *common-settings
      TRIPSMITH_FLOWER_PASSWORD: ${TRIPSMITH_FLOWER_PASSWORD:?set it to a password for Flower}
    ports:
      - 127.0.0.1:${TRIPSMITH_FLOWER_PORT:-5555}:5555
    healthcheck:
      <<: *health-timing
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.build_opener(r.ProxyHandler({})).open("http://127.0.0.1:5555/healthcheck")

volumes:
  jobs:
