name: galley

services:
  galley:
    build: ..
    init: true
    read_only: true
    cap_drop: [ALL]
    restart: unless-stopped
    stop_grace_period: 30s
    deploy:
      replicas: 2
    expose: ['3000']
    environment:
      GALLEY_REDIS_URL: redis://redis:6379
      GALLEY_TRUST_PROXY: 'true'
      GALLEY_WORKERS: ${GALLEY_WORKERS:-2}
      # Without a value, these are passed on only if the shell sets them.
      GALLEY_API_KEYS:
      GALLEY_SIGNING_KEYS:
      GALLEY_DOCUMENT_TTL_SECONDS:
    depends_on:
      redis:
        condition: service_healthy

  redis:
    image: redis:7-alpine
    # A full Redis must refuse writes, not evict documents that were promised to live.
    command: redis-server --appendonly yes --maxmemory 1gb --maxmemory-policy noeviction
    restart: unless-stopped
    volumes:
      - documents:/data
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

  nginx:
    image: nginx:stable-alpine
    restart: unless-stopped
    ports:
      - '127.0.0.1:8080:8080'
    volumes:
      - ./nginx.conf:/etc/nginx/nginx.conf:ro
    depends_on:
      galley:
        condition: service_healthy
        # nginx looks the replicas up only when it starts.
        restart: true

volumes:
  documents:
