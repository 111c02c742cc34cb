package weft.audio;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a CUE sheet in any letter case, with cdrecord's extensions always on. A file's data belongs
 * to the last INDEX before it.
 */
final class CueReader {
  private static final Pattern TIME =
      Pattern.compile("(\\d{1,3}):([0-5]?\\d)[:.]([0-6]?\\d|7[0-4])");
  private static final Pattern FILE = Pattern.compile("(.+?)\\s+(\\w+)");

  private final Path sheet;
  private final Path directory;
  private final List<CueTrackDraft> tracks = new ArrayList<>();
  private final Map<CdText.Field, String> text = new EnumMap<>(CdText.Field.class);
  private @Nullable String catalogue;
  private @Nullable Path textFile;

  /** What of the present file no track has yet, and the time at which that starts. */
  private @Nullable Extent rest;

  private int restTime;
  private boolean fileHasIndex;

  /** The track of the last INDEX. */
  private @Nullable CueTrackDraft owner;

  CueReader(Path sheet, Path directory) {
    this.sheet = sheet;
    this.directory = directory;
  }

  CueSheet read() throws IOException {
    List<String> lines = TextLines.lines(sheet);
    int number = 0;
    try {
      for (String line : lines) {
        number++;
        String[] words = line.split("\\s+", 2);
        command(words[0].toUpperCase(Locale.ROOT), words.length == 1 ? "" : words[1]);
      }
      require(!tracks.isEmpty(), "the sheet ends with no TRACK");
      endFile();
      requireWhole(tracks.getLast());
    } catch (IllegalArgumentException e) {
      throw new IOException(sheet + ": line " + Math.max(1, number) + ": " + e.getMessage(), e);
    }
    return new CueSheet(
        catalogue, textFile, text, tracks.stream().map(CueTrackDraft::finish).toList());
  }

  private void command(String name, String value) throws IOException {
    switch (name) {
      case "", "REM" -> {}
      case "CATALOG" -> {
        require(
            catalogue == null && tracks.isEmpty(), "CATALOG comes once, before the first TRACK");
        catalogue = Codes.catalogue(unquoted(value));
      }
      case "CDTEXTFILE" -> textFile = find(unquoted(value));
      case "TITLE", "PERFORMER", "SONGWRITER", "COMPOSER", "ARRANGER", "MESSAGE" ->
          (tracks.isEmpty() ? text : tracks.getLast().text)
              .put(CdText.Field.valueOf(name), unquoted(value));
      case "FILE" -> file(value);
      case "TRACK" -> track(value.toUpperCase(Locale.ROOT).split("\\s+", -1));
      case "INDEX" -> index(value.split("\\s+", -1));
      case "FLAGS" ->
          once(name)
              .flags
              .addAll(
                  Stream.of(value.toUpperCase(Locale.ROOT).split("\\s+", -1))
                      .filter(flag -> !flag.equals("DATA"))
                      .map(CueReader::flag)
                      .toList());
      case "ISRC" -> once(name).isrc = Codes.isrc(unquoted(value));
      case "PREGAP" -> {
        require(current(name).lastIndex() < 0, "PREGAP comes before the track's first INDEX");
        once(name).pregap = frames(value);
      }
      case "POSTGAP" -> {
        require(current(name).lastIndex() >= 1, "POSTGAP comes after the track's last INDEX");
        once(name).postgap = frames(value);
      }
      default ->
          throw new IllegalArgumentException("'" + name + "' is not a command of a CUE sheet");
    }
  }

  private void file(String value) throws IOException {
    Matcher parts = FILE.matcher(value);
    require(parts.matches(), "FILE takes a name and a type, as in FILE \"a.wav\" WAVE");
    endFile();
    String type = parts.group(2).toUpperCase(Locale.ROOT);
    require(
        !type.equals("MP3") && !type.equals("OGG"),
        type + " files are not supported; convert it to WAV");
    Path file = find(unquoted(parts.group(1)));
    rest =
        switch (type) {
          case "WAVE", "WAV", "AIFF", "AU" -> SoundFile.samples(file);
          // The manual has the second spelling.
          case "BINARY", "MOTOROLA", "MOTOTOLA" ->
              new Extent(file, 0, Files.size(file), type.startsWith("M"));
          default ->
              throw new IllegalArgumentException(
                  "'" + type + "' is not a file type; use BINARY, MOTOROLA, WAVE, AIFF or AU");
        };
    restTime = 0;
    fileHasIndex = false;
  }

  private void endFile() {
    if (rest != null) {
      require(fileHasIndex, rest.file().getFileName() + " has no TRACK with an INDEX");
      requireNonNull(owner).add(rest);
    }
  }

  private void track(String[] words) {
    require(rest != null, "a FILE must come before the first TRACK");
    require(
        words.length == 2 && words[0].matches("0*[1-9]\\d?"),
        "TRACK takes a number from 1 to 99 and a type, as in TRACK 01 AUDIO");
    int number = Integer.parseInt(words[0]);
    if (!tracks.isEmpty()) {
      require(
          number == tracks.getLast().number + 1,
          "track " + (tracks.getLast().number + 1) + " should be here");
      require(
          tracks.getLast().lastIndex() >= 1,
          "track " + tracks.getLast().number + " has no INDEX 01");
    }
    tracks.add(
        new CueTrackDraft(
            number,
            Stream.of(CueSheet.DataType.values())
                .filter(type -> type.name().replace('_', '/').equals(words[1]))
                .findFirst()
                .orElseThrow(
                    () ->
                        new IllegalArgumentException(
                            "'"
                                + words[1]
                                + "' is not a track type; use AUDIO, CDG, MODE1/2048, MODE1/2352, MODE2/2336, MODE2/2352, CDI/2336 or CDI/2352"))));
  }

  private void index(String[] words) {
    CueTrackDraft track = current("INDEX");
    require(
        words.length == 2 && words[0].matches("0*\\d{1,2}"),
        "INDEX takes a number and a time, as in INDEX 01 00:00:00");
    int index = Integer.parseInt(words[0]);
    require(
        index == track.lastIndex() + 1 || (index == 1 && track.lastIndex() < 0),
        "indices start at 00 or 01, and count up by one");
    int time = frames(words[1]);
    require(
        time >= restTime && (time > restTime || !fileHasIndex || index == 1),
        "this INDEX is not later than the one before it");
    // Only a pregap may run on into the next file.
    require(
        time == 0 || fileHasIndex || track.lastIndex() == 0,
        "a file's first INDEX must be at 00:00:00");
    Extent unread = requireNonNull(rest);
    long bytes = owner == null ? 0 : (long) (time - restTime) * owner.type.bytes();
    require(
        bytes < unread.length() || (index == 0 && bytes == unread.length()),
        "this INDEX lies past the end of " + unread.file().getFileName());
    if (owner != null) {
      owner.add(unread.part(0, bytes));
      if (!owner.equals(track)) {
        requireWhole(owner);
      }
    }
    rest = unread.part(bytes, unread.length() - bytes);
    restTime = time;
    fileHasIndex = true;
    owner = track;
    track.startIndex(index);
  }

  private CueTrackDraft current(String command) {
    require(!tracks.isEmpty(), command + " needs a TRACK before it");
    return tracks.getLast();
  }

  private CueTrackDraft once(String command) {
    require(current(command).given.add(command), "the track has a " + command + " already");
    return current(command);
  }

  /** Sheets from Windows have backslashes, whole paths of another machine, and any letter case. */
  private Path find(String name) throws IOException {
    Path beside = requireNonNull(sheet.toAbsolutePath().getParent());
    String slashed = name.replace('\\', '/');
    for (Path wanted :
        List.of(
            beside.resolve(name),
            directory.resolve(name),
            beside.resolve(slashed),
            beside.resolve(slashed.substring(slashed.lastIndexOf('/') + 1)))) {
      List<Path> found = inAnyCase(wanted);
      require(
          found.size() < 2,
          "'"
              + name
              + "' could be any of "
              + found.stream().map(Path::getFileName).toList()
              + "; spell it exactly");
      if (!found.isEmpty() && Files.isRegularFile(found.getFirst())) {
        return found.getFirst();
      }
    }
    throw new IllegalArgumentException("there is no file '" + name + "' in " + beside);
  }

  private static List<Path> inAnyCase(Path path) throws IOException {
    if (Files.exists(path) || path.getParent() == null) {
      return List.of(path);
    }
    List<Path> found = new ArrayList<>();
    for (Path folder : inAnyCase(path.getParent())) {
      if (Files.isDirectory(folder)) {
        try (Stream<Path> entries = Files.list(folder)) {
          entries.filter(entry -> folded(entry).equals(folded(path))).sorted().forEach(found::add);
        }
      }
    }
    return found;
  }

  private static String folded(Path path) {
    return Normalizer.normalize(path.getFileName().toString(), Normalizer.Form.NFC)
        .toLowerCase(Locale.ROOT);
  }

  private static CueSheet.Flag flag(String word) {
    require(
        word.matches("DCP|4CH|PRE|SCMS"),
        "'" + word + "' is not a flag; use DCP, 4CH, PRE or SCMS");
    return word.equals("4CH") ? CueSheet.Flag.FOUR_CHANNELS : CueSheet.Flag.valueOf(word);
  }

  private static int frames(String time) {
    Matcher parts = TIME.matcher(time);
    require(
        parts.matches(),
        "'" + time + "' is not a time; write minutes, seconds and frames up to 74, as in 03:25:74");
    return (Integer.parseInt(parts.group(1)) * 60 + Integer.parseInt(parts.group(2))) * 75
        + Integer.parseInt(parts.group(3));
  }

  private static String unquoted(String value) {
    return value.replaceFirst("^[\"\u201C\u201E](.*)[\"\u201C\u201D]$", "$1");
  }

  private static void requireWhole(CueTrackDraft track) {
    require(
        track.isWhole(),
        "track " + track.number + " has no INDEX 01, or no data after its last INDEX");
  }

  private static void require(boolean holds, String cause) {
    if (!holds) {
      throw new IllegalArgumentException(cause);
    }
  }
}
