# Fill in the addresses, and create the secrets that docs/production.md lists.
apiVersion: v1
kind: ConfigMap
metadata:
  name: weft
data:
  WEFT_HISTORY_SERVICE_URL: http://history-service:8080
  WEFT_LOCK_SERVICE_URL: http://lock-service:8080
  WEFT_ARCHIVE_SERVICE_URL: http://archive-service:8080
  KAFKA_BOOTSTRAP_SERVERS: ""
  KAFKA_SECURITY_PROTOCOL: SASL_SSL
  KAFKA_SASL_MECHANISM: PLAIN
  KAFKA_SSL_TRUSTSTORE_TYPE: PEM
  KAFKA_SSL_TRUSTSTORE_LOCATION: /etc/weft/kafka/ca.crt
  WEFT_OBJECTS_DIR: /var/lib/weft/objects
  WEFT_OBJECTS_BUCKET: ""
  WEFT_S3_ENDPOINT: ""
