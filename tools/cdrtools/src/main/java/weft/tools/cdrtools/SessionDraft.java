package weft.tools.cdrtools;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.audio.CdText;
import weft.audio.Codes;
import weft.audio.CueSheet;
import weft.scsi.recording.Session;
import weft.scsi.recording.WriteMode;

/** A session, as the command line's files, its CUE sheet or its clone image describe it. */
final class SessionDraft {
  final List<TrackDraft> tracks = new ArrayList<>();
  final Map<CdText.Field, String> text = new EnumMap<>(CdText.Field.class);
  int firstTrack = 1;
  boolean interactive;
  @Nullable String catalogue;
  @Nullable Path textFile;

  /** Empty if the command line names nothing to write. */
  static Optional<Session> read(
      ToolOutput console, List<Argument> arguments, WriteMode mode, Inputs inputs)
      throws IOException {
    Optional<Argument> cue = Argument.last(arguments, "cuefile");
    List<Argument> files = arguments.stream().filter(Argument::isFile).toList();
    boolean clone = Argument.count(arguments, "clone") > 0;
    if (cue.isEmpty() && files.isEmpty()) {
      return Optional.empty();
    }
    SessionDraft draft = new SessionDraft();
    try {
      if (cue.isEmpty() && !clone) {
        new FileTracks(console, arguments, mode, inputs, draft).read();
      } else {
        requireAlone(
            arguments,
            clone ? "-clone" : "cuefile=",
            files.size() + Argument.count(arguments, "cuefile"));
        if (clone
            ? (mode != WriteMode.RAW96R && mode != WriteMode.RAW16) || files.isEmpty()
            : mode == WriteMode.TAO || mode == WriteMode.PACKET) {
          throw new IOException(
              clone
                  ? "-clone needs an image, and -raw96r or -raw16"
                  : "cuefile= needs -dao, -sao or a raw mode");
        }
        if (clone) {
          CloneTracks.read(console.resolve(files.getFirst().value()), draft);
        } else {
          CueTracks.read(
              CueSheet.read(console.resolve(cue.orElseThrow().value()), console.directory()),
              Argument.count(arguments, "swab") > 0,
              draft);
        }
      }
      draft.catalogue =
          Argument.last(arguments, "mcn")
              .map(given -> Codes.catalogue(given.value()))
              .orElse(draft.catalogue);
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
    return Optional.of(
        new Session(
            draft.tracks.stream().map(track -> track.finish(inputs)).toList(),
            draft.firstTrack,
            draft.catalogue,
            draft.packs(console, arguments),
            draft.interactive || Argument.count(arguments, "cdi") > 0));
  }

  private static void requireAlone(List<Argument> arguments, String option, int sources)
      throws IOException {
    Optional<Argument> other =
        Argument.last(arguments, (FileTracks.FLAGS + " " + FileTracks.VALUED).split(" ", -1))
            .filter(given -> !List.of("pad", "audio", "data", "swab").contains(given.name()));
    if (sources != 1 || other.isPresent()) {
      throw new IOException(
          option
              + " describes the whole disc, so it takes "
              + other
                  .map(given -> "no track option such as " + given.name())
                  .orElse("no other track"));
    }
  }

  private ByteBuffer packs(ToolOutput console, List<Argument> arguments) throws IOException {
    Optional<Argument> given = Argument.last(arguments, "textfile");
    if (given.isPresent()) {
      return CdText.read(console.resolve(given.get().value()));
    }
    if (Argument.count(arguments, "text") == 0) {
      return ByteBuffer.allocate(0);
    }
    if (textFile != null) {
      return CdText.read(textFile);
    }
    List<Map<CdText.Field, String>> texts = new ArrayList<>(List.of(withCode(text, catalogue)));
    tracks.forEach(track -> texts.add(withCode(track.text, track.isrc)));
    ByteBuffer packs = CdText.of(texts, firstTrack);
    if (packs.capacity() == 0) {
      console.warn(
          "-text found no text to write; it comes from cuefile=, or from .inf files with -useinfo");
    }
    return packs;
  }

  private static Map<CdText.Field, String> withCode(
      Map<CdText.Field, String> text, @Nullable String code) {
    Map<CdText.Field, String> all = new HashMap<>(text);
    all.put(CdText.Field.CODE, requireNonNullElse(code, ""));
    return all;
  }
}
