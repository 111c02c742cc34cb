# Weft on one host. Every secret comes from the environment, and has no default; see docs/production.md.
name: weft

x-service: &service
  image: weft:0.1.0
  build: {context: ../.., dockerfile: deploy/containers/Containerfile}
  restart: unless-stopped
  stop_grace_period: 30s
  mem_limit: 1g
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  secrets: [ca.pem]
  depends_on:
    postgres: {condition: service_healthy}
    kafka: {condition: service_started}
  healthcheck:
    test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /q/health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q 200"]
    interval: 10s
    start_period: 60s

x-settings: &settings
  QUARKUS_DATASOURCE_PG_USERNAME: weft
  QUARKUS_DATASOURCE_PG_PASSWORD: ${WEFT_POSTGRES_PASSWORD:?}
  WEFT_SERVICE_TOKEN: ${WEFT_SERVICE_TOKEN:?}
  WEFT_HISTORY_SERVICE_URL: http://history-service:8080
  WEFT_LOCK_SERVICE_URL: http://lock-service:8080
  WEFT_ARCHIVE_SERVICE_URL: http://archive-service:8080
  KAFKA_BOOTSTRAP_SERVERS: kafka:9092
  KAFKA_SECURITY_PROTOCOL: SASL_SSL
  KAFKA_SASL_MECHANISM: PLAIN
  KAFKA_SASL_JAAS_CONFIG: org.apache.kafka.common.security.plain.PlainLoginModule required username="weft" password="${WEFT_KAFKA_PASSWORD:?}";
  KAFKA_SSL_TRUSTSTORE_TYPE: PEM
  KAFKA_SSL_TRUSTSTORE_LOCATION: /run/secrets/ca.pem

x-tls: &tls
  QUARKUS_TLS_KEY_STORE_PEM__0__CERT: /run/secrets/cert.pem
  QUARKUS_TLS_KEY_STORE_PEM__0__KEY: /run/secrets/key.pem

services:
  gateway:
    <<: *service
    command: [gateway]
    ports: ["${WEFT_LISTEN:-127.0.0.1}:7420:8443"]
    secrets: [ca.pem, cert.pem, key.pem]
    environment:
      <<: [*settings, *tls]
      QUARKUS_DATASOURCE_PG_JDBC_URL: jdbc:postgresql://postgres/gateway
      WEFT_ADMIN_TOKEN: ${WEFT_ADMIN_TOKEN:?}

  history-service:
    <<: *service
    command: [history-service]
    volumes: ["objects:/var/lib/weft"]
    environment:
      <<: *settings
      QUARKUS_DATASOURCE_PG_JDBC_URL: jdbc:postgresql://postgres/history-service
      WEFT_OBJECTS_DIR: /var/lib/weft/objects

  lock-service:
    <<: *service
    command: [lock-service]
    environment:
      <<: *settings
      QUARKUS_DATASOURCE_PG_JDBC_URL: jdbc:postgresql://postgres/lock-service

  archive-service:
    <<: *service
    command: [archive-service]
    # For the agents, which run where the recorders are.
    ports: ["${WEFT_LISTEN:-127.0.0.1}:7421:8443"]
    secrets: [ca.pem, cert.pem, key.pem]
    environment:
      <<: [*settings, *tls]
      QUARKUS_DATASOURCE_PG_JDBC_URL: jdbc:postgresql://postgres/archive-service
      WEFT_ARCHIVE_AGENT_TOKENS: ${WEFT_ARCHIVE_AGENT_TOKENS:?}

  postgres:
    image: postgres:15
    restart: unless-stopped
    mem_limit: 1g
    volumes:
      - postgres:/var/lib/postgresql/data
      - ./databases.sh:/docker-entrypoint-initdb.d/databases.sh:ro
    environment:
      POSTGRES_USER: weft
      POSTGRES_PASSWORD: ${WEFT_POSTGRES_PASSWORD:?}
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1]
      interval: 5s

  kafka:
    image: apache/kafka:4.1.0
    restart: unless-stopped
    mem_limit: 2g
    ports: ["${WEFT_LISTEN:-127.0.0.1}:7422:7422"]
    volumes: ["kafka:/var/lib/kafka/data"]
    secrets: [ca.pem, server.pem]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: SERVICES://:9092,AGENTS://:7422,CONTROLLER://127.0.0.1:9093
      KAFKA_ADVERTISED_LISTENERS: SERVICES://kafka:9092,AGENTS://${WEFT_HOST:?}:7422
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: SERVICES:SASL_SSL,AGENTS:SASL_SSL,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: SERVICES
      KAFKA_SASL_ENABLED_MECHANISMS: PLAIN
      KAFKA_SASL_MECHANISM_INTER_BROKER_PROTOCOL: PLAIN
      KAFKA_LISTENER_NAME_SERVICES_PLAIN_SASL_JAAS_CONFIG: org.apache.kafka.common.security.plain.PlainLoginModule required username="weft" password="${WEFT_KAFKA_PASSWORD:?}" user_weft="${WEFT_KAFKA_PASSWORD:?}";
      KAFKA_LISTENER_NAME_AGENTS_PLAIN_SASL_JAAS_CONFIG: org.apache.kafka.common.security.plain.PlainLoginModule required user_agent="${WEFT_KAFKA_AGENT_PASSWORD:?}";
      KAFKA_SSL_KEYSTORE_TYPE: PEM
      KAFKA_SSL_KEYSTORE_LOCATION: /run/secrets/server.pem
      KAFKA_SSL_TRUSTSTORE_TYPE: PEM
      KAFKA_SSL_TRUSTSTORE_LOCATION: /run/secrets/ca.pem
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: "1"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"

secrets:
  ca.pem: {file: "${WEFT_TLS_DIR:?}/ca.pem"}
  cert.pem: {file: "${WEFT_TLS_DIR:?}/cert.pem"}
  key.pem: {file: "${WEFT_TLS_DIR:?}/key.pem"}
  # The key, and then the certificate.
  server.pem: {file: "${WEFT_TLS_DIR:?}/server.pem"}

volumes:
  objects:
  postgres:
  kafka:
