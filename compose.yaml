services:
  onceward:
    build: .
    env_file: .env
    # These win over .env, whose values are for running outside a container.
    environment:
      HOST: 0.0.0.0
      PORT: 3000
      DATABASE_URL: postgresql://app:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/app
      ONCEWARD_REGISTRY: node_modules/onceward/registry
      ONCEWARD_HANDLERS: node_modules/onceward/dist/shop/index.js
    deploy:
      replicas: 2
    ports: ['127.0.0.1:3000-3001:3000']
    # Longer than any provider's timeout, so that a call in flight gets its answer.
    stop_grace_period: 60s
    restart: unless-stopped
    depends_on:
      postgres: { condition: service_healthy }

  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: app
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: ['data:/var/lib/postgresql/data']
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, app]
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  data:
