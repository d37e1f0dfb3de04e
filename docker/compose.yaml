# One machine, on SQLite:  docker compose -f docker/compose.yaml up --build
services:
  chisini:
    build:
      context: ..
      dockerfile: docker/Dockerfile
      args: [BUILD_IMAGE, RUNTIME_IMAGE]
    ports:
      - "127.0.0.1:${CHISINI_PORT:-8080}:8080"
    # Each is passed on if it is set where Compose runs. Any other CHISINI_* variable can join them.
    environment: [CHISINI_TOKEN, CHISINI_WORKERS, CHISINI_MEMORY_BUDGET, CHISINI_RETENTION]
    volumes:
      - chisini-data:/data
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    restart: unless-stopped

volumes:
  chisini-data:
