package weft.audio;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** What a ripper noted of one track, in lines of {@code Tag= value}. */
public final class InfFile {
  private final Path file;
  private final Map<String, String> tags = new HashMap<>();

  public InfFile(Path file) throws IOException {
    this.file = file;
    for (String line : TextLines.lines(file)) {
      String[] parts = line.split("=", 2);
      if (!line.startsWith("#") && parts.length == 2) {
        tags.putIfAbsent(parts[0].strip().toLowerCase(Locale.ROOT), parts[1].strip());
      }
    }
    if (word("tracklength").isEmpty()) {
      throw refusal("it has no Tracklength= line");
    }
  }

  /** The bytes of the track's samples. */
  public long length() throws IOException {
    List<Integer> parts = numbers("tracklength");
    return parts.getFirst() * 2352L + (parts.size() > 1 ? parts.get(1) * 4L : 0);
  }

  /** The sector at which the next track's index 0 starts, if it has one. */
  public OptionalInt nextPregap() throws IOException {
    return numbers("index0").stream()
        .mapToInt(Integer::intValue)
        .filter(sector -> sector >= 0)
        .findFirst();
  }

  /** Where the disc's first track started; for any other track, 0. */
  public int firstStart() throws IOException {
    return numbers("track").equals(List.of(1))
        ? Math.max(0, numbers("trackstart").stream().findFirst().orElse(0))
        : 0;
  }

  /** From index 2 on. */
  public List<Integer> indices() throws IOException {
    List<Integer> starts = numbers("index").stream().filter(sector -> sector >= 0).toList();
    if (!starts.isEmpty()
        && (starts.getFirst() != 0
            || !starts.stream().distinct().sorted().toList().equals(starts)
            || starts.size() > 99)) {
      throw refusal("Index= must start with 0 and rise, with 99 numbers at most");
    }
    return starts.stream().skip(1).toList();
  }

  public boolean preEmphasis() throws IOException {
    return choice("pre-emphasis", "no", "yes").equals("yes");
  }

  /** {@code yes}, {@code once} or {@code no}. */
  public String copyPermitted() throws IOException {
    return choice("copy_permitted", "once", "yes", "no");
  }

  public Optional<String> catalogue() throws IOException {
    return code("mcn", Codes::catalogue);
  }

  public Optional<String> isrc() throws IOException {
    return code("isrc", Codes::isrc);
  }

  /** The disc's texts, or the track's. */
  public Map<CdText.Field, String> text(boolean ofDisc) {
    Map<CdText.Field, String> text = new EnumMap<>(CdText.Field.class);
    for (CdText.Field field : EnumSet.complementOf(EnumSet.of(CdText.Field.CODE))) {
      String ofTrack = field == CdText.Field.TITLE ? "track" : "";
      String value =
          word((ofDisc ? "album" : ofTrack) + field.name().toLowerCase(Locale.ROOT))
              .replaceFirst("^[^']*'(.*)'[^']*$", "$1");
      if (!value.isEmpty()) {
        text.put(field, value);
      }
    }
    return text;
  }

  private String word(String tag) {
    return tags.getOrDefault(tag, "");
  }

  private String choice(String tag, String... allowed) throws IOException {
    String value = word(tag).toLowerCase(Locale.ROOT).replaceFirst("\\s.*", "");
    if (!value.isEmpty() && !List.of(allowed).contains(value)) {
      throw refusal(tag + "= must be one of " + String.join(", ", allowed));
    }
    return value.isEmpty() ? allowed[0] : value;
  }

  private Optional<String> code(String tag, UnaryOperator<String> check) throws IOException {
    try {
      return Optional.of(word(tag)).filter(value -> !value.isEmpty()).map(check);
    } catch (IllegalArgumentException e) {
      throw refusal(String.valueOf(e.getMessage()));
    }
  }

  private List<Integer> numbers(String tag) throws IOException {
    if (!word(tag).matches("(-?\\d{1,8}+([\\s,]+|$))*+")) {
      throw refusal(tag + "= must hold whole numbers, not '" + word(tag) + "'");
    }
    return Pattern.compile("-?\\d+")
        .matcher(word(tag))
        .results()
        .map(number -> Integer.valueOf(number.group()))
        .toList();
  }

  private IOException refusal(String cause) {
    return new IOException(file + ": " + cause + "; mend it, or leave out -useinfo");
  }
}
