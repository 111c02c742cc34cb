# Fill in the addresses, and create the secrets that docs/production.md lists.
apiVersion: v1
kind: ConfigMap
metadata:
  name: weft
data:
  WEFT_HISTORY_SERVICE_URL: https://history-service:8443
  WEFT_LOCK_SERVICE_URL: https://lock-service:8443
  WEFT_ARCHIVE_SERVICE_URL: https://archive-service:8443
  WEFT_CA_FILE: /etc/weft/tls/ca.crt
  QUARKUS_HTTP_INSECURE_REQUESTS: disabled
  QUARKUS_TLS_KEY_STORE_PEM__0__CERT: /etc/weft/tls/tls.crt
  QUARKUS_TLS_KEY_STORE_PEM__0__KEY: /etc/weft/tls/tls.key
  # The addresses or ranges of an ingress, if you put one in front of the gateway.
  WEFT_TRUSTED_PROXIES: 127.0.0.1
  KAFKA_BOOTSTRAP_SERVERS: ""
  KAFKA_SECURITY_PROTOCOL: SASL_SSL
  KAFKA_SASL_MECHANISM: PLAIN
  KAFKA_SSL_TRUSTSTORE_TYPE: PEM
  KAFKA_SSL_TRUSTSTORE_LOCATION: /etc/weft/kafka/ca.crt
  WEFT_OBJECTS_DIR: /var/lib/weft/objects
  WEFT_OBJECTS_BUCKET: ""
  WEFT_S3_ENDPOINT: ""
