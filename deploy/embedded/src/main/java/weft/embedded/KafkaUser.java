package weft.embedded;

import java.util.Locale;
import java.util.Map;

/** Who can log in to the broker. {@code weft.broker.TopicAccess} says what each may do. */
enum KafkaUser {
  WEFT,
  AGENT,
  READER;

  /** Its password's name in the settings. */
  String setting() {
    return "kafka-password." + this;
  }

  /** The part of a JAAS entry that logs in, without the closing semicolon. */
  String login(StackSettings settings) throws StackException {
    return "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%s\" password=\"%s\""
        .formatted(this, settings.required(setting()));
  }

  /** The part of a listener's JAAS entry that lets it in. */
  String account(StackSettings settings) throws StackException {
    return " user_%s=\"%s\"".formatted(this, settings.required(setting()));
  }

  Map<String, String> environment(StackSettings settings) throws StackException {
    return Map.of(
        "KAFKA_SECURITY_PROTOCOL", "SASL_PLAINTEXT",
        "KAFKA_SASL_MECHANISM", "PLAIN",
        "KAFKA_SASL_JAAS_CONFIG", login(settings) + ";");
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
