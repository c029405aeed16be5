# One machine with every stage apart. docs/deployment.md says how to start it.
name: cellmos

x-cellmos: &cellmos
  image: cellmos
  build: { context: .., dockerfile: infra/Dockerfile }
  restart: unless-stopped
  stop_grace_period: 40s

x-environment: &environment
  CELLMOS_HOST: 0.0.0.0
  CELLMOS_KAFKA: kafka:9092
  CELLMOS_CLICKHOUSE: http://cellmos:${CLICKHOUSE_PASSWORD:?}@clickhouse:8123/cellmos
  CELLMOS_IDENTITY_KEY: ${CELLMOS_IDENTITY_KEY:?}

services:
  kafka:
    image: apache/kafka:4.1.2
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LOG_RETENTION_HOURS: 48
    volumes: [kafka:/var/lib/kafka/data]

  clickhouse:
    image: clickhouse/clickhouse-server:26.7
    restart: unless-stopped
    environment:
      CLICKHOUSE_USER: cellmos
      CLICKHOUSE_PASSWORD: ${CLICKHOUSE_PASSWORD:?}
    ulimits: { nofile: 262144 }
    volumes: [clickhouse:/var/lib/clickhouse]

  probe:
    <<: *cellmos
    command: [probe, --probe-id, files, --watch, /captures, --spool, /data/spool]
    environment: *environment
    volumes: ['${CAPTURES:?}:/captures:ro', spool:/data]

  ingest:
    <<: *cellmos
    command: [ingest, --max-store-gib, '${MAX_STORE_GIB:-50}']
    environment: *environment
    deploy: { replicas: 2 }

  api:
    <<: *cellmos
    command: [api, --token-file, /run/secrets/tokens, --allowed-host, api]
    secrets: [tokens]
    environment: *environment
    depends_on: [clickhouse]
    ports: ['127.0.0.1:8080:8080']

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    volumes: [./prometheus:/etc/prometheus:ro]
    secrets: [metrics-token]
    ports: ['127.0.0.1:9090:9090']

secrets:
  tokens: { environment: TOKENS }
  metrics-token: { environment: METRICS_TOKEN }

volumes:
  kafka:
  clickhouse:
  spool:
