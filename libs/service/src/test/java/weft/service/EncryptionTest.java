package weft.service;

import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smallrye.config.SmallRyeConfigBuilder;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Only settings are read here; nothing connects. */
class EncryptionTest {
  private static final String POSTGRES = "quarkus.datasource.pg.jdbc.url=jdbc:postgresql://";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "quarkus.http.host=0.0.0.0|QUARKUS_HTTP_INSECURE_REQUESTS",
        "quarkus.http.host=:: quarkus.http.insecure-requests=redirect|a certificate",
        "weft.lock-service.url=https://a.invalid,HTTP://b.invalid|WEFT_LOCK_SERVICE_URL",
        "weft.history-service.url=http://127.0.0.1.invalid|WEFT_HISTORY_SERVICE_URL",
        "weft.archive-service.url=http://archive_1:8080|WEFT_ARCHIVE_SERVICE_URL",
        "weft.s3.endpoint=http://192.0.2.1:9000|WEFT_S3_ENDPOINT",
        "weft.archive.webhook=http://chat.invalid/secret|WEFT_ARCHIVE_WEBHOOK",
        "quarkus.otel.exporter.otlp.endpoint=http://traces.invalid|OTLP_ENDPOINT",
        "kafka.bootstrap.servers=localhost:9092,k.invalid:9092|KAFKA_SECURITY_PROTOCOL",
        "kafka.bootstrap.servers=k.invalid:9092 kafka.security.protocol=SASL_PLAINTEXT|KAFKA_",
        POSTGRES + "db.invalid/weft|sslmode=verify-full",
        POSTGRES + "localhost,db.invalid/weft?sslmode=prefer|sslmode=verify-full",
        POSTGRES + "db.invalid/weft?ssl=true&sslmode=disable|sslmode=verify-full"
      })
  void plaintextOffLoopbackIsRefusedUnlessOneSettingAllowsIt(String settings, String remedy) {
    assertThatThrownBy(() -> check(settings))
        .hasMessageContainingAll(remedy, "WEFT_ALLOW_PLAINTEXT=true")
        .hasMessageNotContaining("secret");
    assertThatThrownBy(() -> check(settings + " weft.allow-plaintext=no-thanks"))
        .hasMessage("WEFT_ALLOW_PLAINTEXT is 'no-thanks'");
    assertThatNoException().isThrownBy(() -> check(settings + " weft.allow-plaintext=True"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "quarkus.http.host=0.0.0.0 quarkus.http.insecure-requests=disabled",
        "weft.lock-service.url=http://localhost:1,http://127.0.0.2:1,http://[::1]:1,https://a.invalid",
        "kafka.bootstrap.servers=127.0.0.1:9092,PLAINTEXT://localhost:9093,[::1]:9094",
        "kafka.bootstrap.servers=k.invalid:9092 kafka.security.protocol=SASL_SSL",
        POSTGRES + "127.0.0.1:5432/weft",
        POSTGRES + "db.invalid/weft?ssl=true",
        POSTGRES + "db.invalid/weft?sslmode=verify-full",
        POSTGRES
            + "db.invalid/weft quarkus.datasource.pg.jdbc.additional-jdbc-properties.sslmode=require"
      })
  void loopbackAndTlsAreAccepted(String settings) {
    assertThatNoException().isThrownBy(() -> check(settings));
  }

  private static void check(String settings) {
    Map<String, String> values = new HashMap<>(Map.of("quarkus.http.host", "127.0.0.1"));
    for (String setting : settings.split(" ", -1)) {
      String[] pair = setting.split("=", 2);
      values.put(pair[0], pair[1]);
    }
    new Encryption(new SmallRyeConfigBuilder().withDefaultValues(values).build()).check();
  }
}
