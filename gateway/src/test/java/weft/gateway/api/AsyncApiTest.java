package weft.gateway.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import weft.model.ProjectName;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.Recorder;
import weft.protocol.events.AgentHeartbeat;
import weft.protocol.events.ArchiveRequested;
import weft.protocol.events.BurnEvent;
import weft.protocol.events.ChangesetCommitted;
import weft.protocol.events.Event;
import weft.protocol.events.LocksChanged;
import weft.testing.Needs;

/** Holds docs/asyncapi.yaml and docs/events.md to the event records. */
class AsyncApiTest {
  private static final ProjectName APP = new ProjectName("app");
  private static final UUID ID = new UUID(1, 2);
  private static final List<Event> SAMPLES =
      List.of(
          new ChangesetCommitted(1, APP, 1, "", null),
          new LocksChanged(1, APP, 1, 0),
          new ArchiveRequested(1, APP, ID, 1),
          new BurnEvent(
              1,
              new AttemptId(ID, 1, 1, 1),
              "agent1",
              new BurnEvent.Progress(BurnEvent.Phase.WRITING, 0, 1, 0, 0),
              null),
          new AgentHeartbeat(
              1, "agent1", Instant.EPOCH, new Recorder("", "", true, "", null), null, null));
  private static final Map<Class<?>, String> TYPES =
      Map.of(
          int.class,
          "integer",
          long.class,
          "integer",
          boolean.class,
          "boolean",
          String.class,
          "string",
          ProjectName.class,
          "string",
          UUID.class,
          "string",
          Instant.class,
          "string");

  private JsonNode description;

  @Test
  void eachEventHasItsTopicAndExactlyItsFields() throws IOException {
    description = new YAMLMapper().readTree(Needs.root().resolve("docs/asyncapi.yaml").toFile());
    Map<String, JsonNode> channels =
        description
            .get("channels")
            .valueStream()
            .collect(
                Collectors.toMap(channel -> channel.get("address").asText(), channel -> channel));

    assertThat(SAMPLES.stream().<Class<?>>map(Event::getClass))
        .containsExactlyInAnyOrder(Event.class.getPermittedSubclasses());
    assertThat(channels).containsOnlyKeys(SAMPLES.stream().map(Event::topic).toList());
    for (Event event : SAMPLES) {
      JsonNode payload =
          channels
              .get(event.topic())
              .at("/messages/" + event.getClass().getSimpleName() + "/payload");
      compare(event.getClass(), payload);
      assertThat(payload.at("/properties/version/const").asInt()).isEqualTo(Event.VERSION);
      assertThat(Needs.root().resolve("docs/events.md"))
          .content()
          .contains("`" + event.topic() + "`");
    }
  }

  private void compare(Class<?> type, JsonNode schema) {
    assertThat(schema.path("properties").propertyStream().map(Map.Entry::getKey))
        .as("%s", type)
        .containsExactlyElementsOf(
            Stream.of(type.getRecordComponents()).map(RecordComponent::getName).toList());
    for (RecordComponent field : type.getRecordComponents()) {
      JsonNode property = schema.get("properties").get(field.getName());
      boolean nullable = field.getAnnotatedType().isAnnotationPresent(Nullable.class);
      assertThat(texts(schema.path("required")).contains(field.getName()))
          .as("%s is required", field)
          .isEqualTo(!nullable);
      if (nullable) {
        assertThat(property.at("/oneOf/1/type").asText()).as("%s", field).isEqualTo("null");
        property = property.at("/oneOf/0");
      }
      if (field.getType().isEnum()) {
        assertThat(texts(property.path("enum")))
            .isEqualTo(
                Stream.of(field.getType().getEnumConstants()).map(Object::toString).toList());
      } else if (TYPES.containsKey(field.getType())) {
        assertThat(property.path("type").asText())
            .as("%s", field)
            .isEqualTo(TYPES.get(field.getType()));
      } else {
        compare(field.getType(), description.at(property.get("$ref").asText().substring(1)));
      }
    }
  }

  private static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }
}
