# PostgreSQL, an API node and any number of workers:
#   docker compose -f docker/compose.fleet.yaml up --build --scale worker=3
x-node: &node
  build:
    context: ..
    dockerfile: docker/Dockerfile
    args: [BUILD_IMAGE, RUNTIME_IMAGE]
  environment:
    CHISINI_DATABASE: postgres://chisini@database/chisini
    PGPASSWORD: ${POSTGRES_PASSWORD:-chisini}
    # Each is passed on if it is set where Compose runs. Any other CHISINI_* variable can join them.
    CHISINI_TOKEN:
    CHISINI_WORKERS:
    CHISINI_MEMORY_BUDGET:
    CHISINI_RETENTION:
    CHISINI_LEASE:
  depends_on:
    database:
      condition: service_healthy
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped

services:
  database:
    image: ${POSTGRES_IMAGE:-postgres:17-bookworm}
    environment:
      POSTGRES_USER: chisini
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-chisini}
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=chisini]
      interval: 2s
      start_period: 60s
    volumes:
      - chisini-postgres:/var/lib/postgresql/data
    networks: [queue]
    restart: unless-stopped

  api:
    <<: *node
    command: [serve, --workers=0]
    ports:
      - "127.0.0.1:${CHISINI_PORT:-8080}:8080"
    networks: [default, queue]

  worker:
    <<: *node
    command: [worker]
    networks: [queue]

networks:
  # It has no route to the outside, and the database publishes no port.
  queue:
    internal: true

volumes:
  chisini-postgres:
