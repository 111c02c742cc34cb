package weft.e2e.harness;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** What a new OpenAPI or AsyncAPI description takes away from an old one. */
public final class Breaks {
  private static final Set<String> PROSE =
      Set.of("description", "summary", "tags", "info", "examples", "components", "operationId");

  private final JsonNode oldRoot;
  private final JsonNode newRoot;
  private final Set<List<Object>> seen = new HashSet<>();
  private final List<String> found = new ArrayList<>();

  private Breaks(JsonNode oldRoot, JsonNode newRoot) {
    this.oldRoot = oldRoot;
    this.newRoot = newRoot;
  }

  public static List<String> between(JsonNode old, JsonNode current) {
    Breaks breaks = new Breaks(old, current);
    breaks.compare("", old, current);
    return breaks.found;
  }

  private void compare(String at, JsonNode old, JsonNode current) {
    if (current.isMissingNode()) {
      found.add(at + " is gone");
    } else if (old.has("$ref") || current.has("$ref")) {
      if (!old.has("$ref") || seen.add(List.of(old, current, isRequest(at)))) {
        compare(at, resolve(oldRoot, old), resolve(newRoot, current));
      }
    } else if (old.isObject()) {
      compareObjects(at, old, current);
    } else if (at.endsWith("/parameters")) {
      old.forEach(
          parameter ->
              compare(
                  at + "/" + parameter.path("name").asText(),
                  parameter,
                  named(current, parameter)));
      current
          .valueStream()
          .filter(
              parameter ->
                  parameter.path("required").asBoolean()
                      && !named(old, parameter).path("required").asBoolean())
          .forEach(
              parameter ->
                  found.add(at + "/" + parameter.path("name").asText() + " is now required"));
    } else if (at.endsWith("/enum") || (at.endsWith("/required") && old.isArray())) {
      // A request may require less than it did; a reply must promise what it did.
      old.valueStream()
          .filter(value -> !has(current, value) && (at.endsWith("/enum") || !isRequest(at)))
          .forEach(value -> found.add(at + " has lost " + value));
    } else if (old.isArray()) {
      IntStream.range(0, old.size())
          .forEach(index -> compare(at + "/" + index, old.get(index), current.path(index)));
    } else if (!old.equals(current)) {
      found.add(at + " was " + old + ", and is " + current);
    }
  }

  private void compareObjects(String at, JsonNode old, JsonNode current) {
    old.propertyStream()
        .filter(field -> at.endsWith("/properties") || !PROSE.contains(field.getKey()))
        .forEach(
            field ->
                compare(at + "/" + field.getKey(), field.getValue(), current.path(field.getKey())));
    if (isRequest(at)) {
      current
          .path("required")
          .valueStream()
          .filter(name -> !has(old.path("required"), name))
          .forEach(name -> found.add(at + " now requires " + name));
    }
  }

  private static boolean isRequest(String at) {
    return at.contains("/requestBody/");
  }

  private static boolean has(JsonNode array, JsonNode value) {
    return array.valueStream().anyMatch(value::equals);
  }

  private static JsonNode named(JsonNode parameters, JsonNode like) {
    return parameters
        .valueStream()
        .filter(parameter -> parameter.path("name").equals(like.path("name")))
        .findFirst()
        .orElse(parameters.path(-1));
  }

  private static JsonNode resolve(JsonNode root, JsonNode node) {
    return node.has("$ref") ? root.at(node.get("$ref").asText().substring(1)) : node;
  }
}
