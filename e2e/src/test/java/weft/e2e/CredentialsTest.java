package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.e2e.harness.Call;
import weft.e2e.harness.Stack;

/** Who the embedded stack takes a command, or a client of its broker, to be. */
class CredentialsTest {
  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({"WEFT_TOKEN,''", "WEFT_TOKEN,' \t'", "WEFT_URL,''", "WEFT_HOME,''"})
  void anEmptyVariableNeverMakesTheUserAdmin(String name, String value) {
    Map<String, String> environment = new HashMap<>(stack.environment(""));
    environment.put("XDG_DATA_HOME", scratch.toString());
    assertThat(Call.of(scratch, environment, "user", "me").succeed()).startsWith("admin ");

    environment.put(name, value);

    assertThat(Call.of(scratch, environment, "user", "me").fail())
        .contains(name + " is set, but empty", "unset " + name);
  }

  @Test
  void theBrokerAnswersNobodyWithoutAPassword() {
    try (Admin anonymous =
            Admin.create(
                with(
                    stack.kafka(),
                    Map.of(
                        "security.protocol", "PLAINTEXT",
                        "request.timeout.ms", 2000,
                        "default.api.timeout.ms", 2000)));
        Admin mistaken =
            Admin.create(
                with(
                    stack.kafka(),
                    Map.of(
                        "sasl.jaas.config",
                        String.valueOf(stack.kafka().get("sasl.jaas.config"))
                            .replace("password=\"", "password=\"x"))))) {
      assertThatThrownBy(() -> mistaken.listTopics().names().get())
          .hasCauseInstanceOf(SaslAuthenticationException.class);
      assertThatThrownBy(() -> anonymous.listTopics().names().get())
          .hasCauseInstanceOf(TimeoutException.class);
    }
  }

  @Test
  void theReaderFollowsEventsInItsOwnGroupButNotInAServices() throws IOException {
    stack.newProject("followed", scratch, Map.of("a", "1\n"));

    try (var own = reader("builds");
        var intruding = reader("lock-service")) {
      List<String> keys = new ArrayList<>();
      Stack.eventually()
          .until(
              () -> {
                own.poll(Duration.ofMillis(200)).forEach(event -> keys.add(event.key()));
                return keys.contains("followed");
              });
      own.commitSync();
      assertThatThrownBy(() -> intruding.poll(Duration.ofMinutes(1)))
          .isInstanceOf(GroupAuthorizationException.class);
    }
  }

  @ParameterizedTest
  @CsvSource({"reader,weft.burns", "reader,weft.changesets", "agent,weft.changesets"})
  void onlyItsSourceWritesToATopic(String user, String topic) {
    try (var producer =
        new KafkaProducer<>(stack.kafka(user), new StringSerializer(), new StringSerializer())) {
      assertThatThrownBy(() -> producer.send(new ProducerRecord<>(topic, "key", "{}")).get())
          .rootCause()
          .isInstanceOf(AuthorizationException.class);
    }
  }

  private KafkaConsumer<String, String> reader(String group) {
    var consumer =
        new KafkaConsumer<>(
            with(stack.kafka("reader"), Map.of("group.id", group)),
            new StringDeserializer(),
            new StringDeserializer());
    consumer.subscribe(List.of("weft.changesets"));
    return consumer;
  }

  private static Map<String, Object> with(Map<String, Object> settings, Map<String, ?> changes) {
    Map<String, Object> changed = new HashMap<>(settings);
    changed.putAll(changes);
    return changed;
  }
}
