package weft.gateway.forms;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.protocol.accounts.Role;

/** The fields that a browser has sent. A missing one is empty. */
public record Form(Map<String, String> fields) {
  public static final int MOST_BYTES = 1 << 20;

  /** Reads the body itself, since the framework would take any size. */
  public static Form read(InputStream body) throws IOException {
    byte[] bytes = body.readNBytes(MOST_BYTES + 1);
    if (bytes.length > MOST_BYTES) {
      throw Problem.Kind.TOO_LARGE.because("the form is over 1 MiB", "shorten its texts");
    }
    Map<String, String> fields = new TreeMap<>();
    try {
      new QueryStringDecoder(new String(bytes, UTF_8), UTF_8, false)
          .parameters()
          .forEach((name, values) -> fields.put(name, String.join("\n", values)));
    } catch (IllegalArgumentException e) {
      throw Problem.Kind.INVALID.because("the form is malformed", "load the page again");
    }
    return new Form(fields);
  }

  /** Without the space around it, and with the line ends of a workspace's comments. */
  public String text(String name) {
    return fields.getOrDefault(name, "").replace("\r\n", "\n").strip();
  }

  public @Nullable String optional(String name) {
    return text(name).isEmpty() ? null : text(name);
  }

  public String required(String name) {
    if (text(name).isEmpty()) {
      throw Problem.Kind.INVALID.because("the field '" + name + "' is empty", "fill it in");
    }
    return text(name);
  }

  public boolean checked(String name) {
    return fields.containsKey(name);
  }

  public int number(String name) {
    if (!required(name).matches("[0-9]{1,9}")) {
      throw Problem.Kind.INVALID.because(
          "'" + text(name) + "' is not a whole number", "correct the field '" + name + "'");
    }
    return Integer.parseInt(text(name));
  }

  public UUID id(String name) {
    try {
      return UUID.fromString(required(name));
    } catch (IllegalArgumentException e) {
      throw Problem.Kind.INVALID.because(
          "'" + text(name) + "' is not an id", "load the page again");
    }
  }

  public List<String> lines(String name) {
    return text(name).lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
  }

  /** Separated by spaces or commas. */
  public List<String> words(String name) {
    return Pattern.compile("[\\s,]+")
        .splitAsStream(text(name))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  public Role role() {
    return Stream.of(Role.values())
        .filter(role -> role.word().equals(text("role")))
        .findFirst()
        .orElseThrow(
            () ->
                Problem.Kind.INVALID.because(
                    "'" + text("role") + "' is not a role", "choose one from the list"));
  }

  /** A folder as people type it, or null for none. */
  public @Nullable ProjectPath folder(String name) {
    String typed = text(name).replace('\\', '/').replaceFirst("^/+", "");
    return typed.isEmpty() ? null : new ProjectPath(typed);
  }
}
