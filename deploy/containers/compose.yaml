# Weft on one host. Every secret comes from the environment, and has no default; see docs/production.md.
name: weft

x-service: &service
  image: weft:0.1.0
  # `keys` builds it. Several builds of one tag would collide.
  pull_policy: never
  restart: unless-stopped
  stop_grace_period: 30s
  mem_limit: 1g
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: ["tls:/run/tls:ro"]
  depends_on:
    keys: {condition: service_completed_successfully}
    postgres: {condition: service_healthy}
    kafka: {condition: service_started}
  healthcheck:
    # The certificate is not for this address, and the check sends nothing secret.
    test: [CMD, curl, --silent, --fail, --insecure, "https://127.0.0.1:8443/q/health/ready"]
    interval: 10s
    start_period: 60s

x-settings: &settings
  QUARKUS_DATASOURCE_PG_USERNAME: weft
  QUARKUS_DATASOURCE_PG_PASSWORD: ${WEFT_POSTGRES_PASSWORD:?}
  WEFT_SERVICE_TOKEN: ${WEFT_SERVICE_TOKEN:?}
  WEFT_HISTORY_SERVICE_URL: https://history-service:8443
  WEFT_LOCK_SERVICE_URL: https://lock-service:8443
  WEFT_ARCHIVE_SERVICE_URL: https://archive-service:8443
  KAFKA_BOOTSTRAP_SERVERS: kafka:9092
  KAFKA_SECURITY_PROTOCOL: SASL_SSL
  KAFKA_SASL_MECHANISM: PLAIN
  KAFKA_SASL_JAAS_CONFIG: org.apache.kafka.common.security.plain.PlainLoginModule required username="weft" password="${WEFT_KAFKA_PASSWORD:?}";
  KAFKA_SSL_TRUSTSTORE_TYPE: PEM
  KAFKA_SSL_TRUSTSTORE_LOCATION: /run/tls/weft/ca.pem
  WEFT_CA_FILE: /run/tls/weft/ca.pem
  QUARKUS_HTTP_INSECURE_REQUESTS: disabled
  QUARKUS_TLS_KEY_STORE_PEM__0__CERT: /run/tls/weft/cert.pem
  QUARKUS_TLS_KEY_STORE_PEM__0__KEY: /run/tls/weft/key.pem

services:
  keys:
    image: weft:0.1.0
    build: {context: ../.., dockerfile: deploy/containers/Containerfile}
    pull_policy: build
    user: "0"
    network_mode: none
    entrypoint: [bash, /keys.sh, /given, /run/tls]
    volumes:
      - ./keys.sh:/keys.sh:ro
      - {type: bind, source: "${WEFT_TLS_DIR:?}", target: /given, read_only: true}
      - tls:/run/tls

  gateway:
    <<: *service
    command: [gateway]
    ports: ["${WEFT_LISTEN:-127.0.0.1}:7420:8443"]
    environment:
      <<: *settings
      QUARKUS_DATASOURCE_PG_JDBC_URL: jdbc:postgresql://postgres/gateway?sslmode=verify-full&sslrootcert=/run/tls/weft/ca.pem
      WEFT_ADMIN_TOKEN: ${WEFT_ADMIN_TOKEN:?}
      WEFT_TRUSTED_PROXIES: ${WEFT_TRUSTED_PROXIES:-127.0.0.1}

  history-service:
    <<: *service
    command: [history-service]
    volumes: ["objects:/var/lib/weft", "tls:/run/tls:ro"]
    environment:
      <<: *settings
      QUARKUS_DATASOURCE_PG_JDBC_URL: jdbc:postgresql://postgres/history-service?sslmode=verify-full&sslrootcert=/run/tls/weft/ca.pem
      WEFT_OBJECTS_DIR: /var/lib/weft/objects

  lock-service:
    <<: *service
    command: [lock-service]
    environment:
      <<: *settings
      QUARKUS_DATASOURCE_PG_JDBC_URL: jdbc:postgresql://postgres/lock-service?sslmode=verify-full&sslrootcert=/run/tls/weft/ca.pem

  archive-service:
    <<: *service
    command: [archive-service]
    # For the agents, which run where the recorders are.
    ports: ["${WEFT_LISTEN:-127.0.0.1}:7421:8443"]
    environment:
      <<: *settings
      QUARKUS_DATASOURCE_PG_JDBC_URL: jdbc:postgresql://postgres/archive-service?sslmode=verify-full&sslrootcert=/run/tls/weft/ca.pem
      WEFT_ARCHIVE_AGENT_TOKENS: ${WEFT_ARCHIVE_AGENT_TOKENS:?}

  postgres:
    image: postgres:15
    command: [postgres, -c, ssl=on, -c, ssl_cert_file=/run/tls/postgres/cert.pem, -c, ssl_key_file=/run/tls/postgres/key.pem]
    depends_on:
      keys: {condition: service_completed_successfully}
    restart: unless-stopped
    mem_limit: 1g
    volumes:
      - postgres:/var/lib/postgresql/data
      - tls:/run/tls:ro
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
    volumes: ["kafka:/var/lib/kafka/data", "tls:/run/tls:ro"]
    depends_on:
      keys: {condition: service_completed_successfully}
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
      KAFKA_SSL_KEYSTORE_LOCATION: /run/tls/kafka/server.pem
      KAFKA_SSL_TRUSTSTORE_TYPE: PEM
      KAFKA_SSL_TRUSTSTORE_LOCATION: /run/tls/kafka/ca.pem
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: "1"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"

volumes:
  objects:
  postgres:
  kafka:
  tls:
