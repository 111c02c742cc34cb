package weft.tools.cdrtools;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.audio.Codes;
import weft.audio.Extent;
import weft.audio.InfFile;
import weft.audio.SoundFile;
import weft.scsi.cd.Msf;
import weft.scsi.cd.Sector;
import weft.scsi.command.Device;
import weft.scsi.recording.SectorType;
import weft.scsi.recording.Track;
import weft.scsi.recording.WriteMode;

/** The tracks that the command line names, each with the options before it. */
final class FileTracks {
  static final String FLAGS =
      "audio data mode2 xa xa1 xa2 xamix isosize preemp nopreemp copy nocopy scms pad nopad shorttrack noshorttrack swab useinfo";
  static final String VALUED = "tsize padsize pregap defpregap isrc index";

  private static final Map<String, SectorType> TYPES =
      Map.of(
          "audio",
          SectorType.AUDIO,
          "data",
          SectorType.MODE1,
          "mode2",
          SectorType.MODE2,
          "xa",
          SectorType.XA_FORM1,
          "xa1",
          SectorType.XA_FORM1_WITH_SUBHEADER,
          "xa2",
          SectorType.XA_FORM2,
          "xamix",
          SectorType.XA_MIXED);

  /** The pregap where audio and data meet. */
  private static final int BETWEEN_KINDS = 255;

  private static final int PAD_SECTORS = 15;
  private static final int LONGEST_PREGAP = 100 * 60 * 75;

  private final ToolOutput console;
  private final List<Argument> arguments;
  private final boolean atOnce;
  private final Inputs inputs;
  private final SessionDraft session;

  /** Whether a track so far reads standard input to its end. */
  private boolean inputTaken;

  private @Nullable InfFile previousInfo;

  FileTracks(
      ToolOutput console,
      List<Argument> arguments,
      WriteMode mode,
      Inputs inputs,
      SessionDraft session) {
    this.console = console;
    this.arguments = arguments;
    this.inputs = inputs;
    this.session = session;
    atOnce = mode != WriteMode.TAO && mode != WriteMode.PACKET;
  }

  void read() throws IOException {
    int start = 0;
    for (int at = 0; at < arguments.size(); at++) {
      if (arguments.get(at).isFile()) {
        session.tracks.add(
            track(
                arguments.get(at).value(), arguments.subList(0, at), arguments.subList(start, at)));
        start = at + 1;
      }
    }
    Optional<Argument> stray =
        Argument.last(
            arguments.subList(start, arguments.size()),
            (FLAGS + " " + VALUED).replaceAll(" (useinfo|defpregap)", "").split(" ", -1));
    if (stray.isPresent()) {
      throw new IOException(
          "the track option "
              + stray.get().name()
              + " comes after the last file; put it before its track");
    }
  }

  /**
   * {@code lasting} are all options before the file, and {@code own} those since the file before
   * it.
   */
  private TrackDraft track(String name, List<Argument> lasting, List<Argument> own)
      throws IOException {
    String lower = name.toLowerCase(Locale.ROOT);
    boolean structured = lower.endsWith(".wav") || lower.endsWith(".au");
    boolean useInfo = Argument.count(arguments, "useinfo") > 0;
    boolean fromInfo = useInfo && lower.endsWith(".inf");
    SectorType ofData =
        Argument.count(arguments, "multi") > 0 ? SectorType.XA_FORM1 : SectorType.MODE1;
    TrackDraft track =
        new TrackDraft(
            Argument.last(lasting, TYPES.keySet().toArray(String[]::new))
                .map(option -> TYPES.get(option.name()))
                .orElse(structured || fromInfo ? SectorType.AUDIO : ofData));
    boolean audio = track.type == SectorType.AUDIO;
    Path infoFile = console.resolve(name.replaceFirst("(\\.[^./]*)?$", ".inf"));
    InfFile info =
        fromInfo || (useInfo && audio && Files.exists(infoFile))
            ? new InfFile(fromInfo ? console.resolve(name) : infoFile)
            : null;
    boolean bigEndian = audio && Argument.count(lasting, "swab") == 0;
    Extent whole;
    if (fromInfo || name.equals("-")) {
      if (inputTaken) {
        throw new IOException(
            "an earlier track takes all of standard input; give tsize= for each but the last");
      }
      if (Argument.count(own, "isosize") > 0
          && session.tracks.stream()
              .anyMatch(
                  earlier -> earlier.extents.getFirst().file().equals(Inputs.STANDARD_INPUT))) {
        throw new IOException("-isosize sees only the start of standard input; give tsize=");
      }
      inputTaken = !fromInfo && Argument.count(own, "tsize", "isosize") == 0;
      whole =
          new Extent(
              Inputs.STANDARD_INPUT,
              0,
              fromInfo ? requireNonNull(info).length() : Track.UNKNOWN,
              bigEndian);
    } else {
      whole =
          audio && structured
              ? SoundFile.samples(console.resolve(name))
              : plain(console.resolve(name), bigEndian);
    }
    track.extents.add(
        sized(
            new Extent(
                whole.file(), whole.offset(), whole.length(), whole.bigEndian() && bigEndian),
            own));
    applyOptions(track, lasting, own);
    requireUsableLength(
        name, track, isOn(lasting, "pad", "nopad") || Argument.count(own, "padsize") > 0);
    if (info != null) {
      applyInfo(track, info);
    }
    previousInfo = info;
    return track;
  }

  /** A pipe or a terminal has no size. */
  private static Extent plain(Path file, boolean bigEndian) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException(
          file + ": it is a directory; make an image of it first, as with genisoimage");
    }
    int kind = (int) Files.getAttribute(file, "unix:mode") & 0170000;
    if (kind != 0100000 && kind != 0060000 && !file.equals(Path.of("/dev/null"))) {
      return new Extent(file, 0, Track.UNKNOWN, bigEndian);
    }
    try (FileChannel channel = FileChannel.open(file)) {
      return new Extent(file, 0, channel.size(), bigEndian);
    }
  }

  private Extent sized(Extent whole, List<Argument> own) throws IOException {
    Optional<Argument> given = Argument.last(own, "tsize", "isosize");
    if (given.isEmpty()) {
      warnIfCutShort(whole);
      return whole;
    }
    boolean iso = given.get().name().equals("isosize");
    if (iso
        && (Argument.count(arguments, "multi") > 0
            || (whole.length() == Track.UNKNOWN && !whole.file().equals(Inputs.STANDARD_INPUT)))) {
      throw new IOException("-isosize works neither with -multi nor on a named pipe; give tsize=");
    }
    long bytes =
        iso
            ? inputs
                .isoSize(whole.file())
                .orElseThrow(
                    () ->
                        new IOException(
                            whole.file()
                                + ": it holds no ISO 9660 file system, which -isosize needs; give tsize="))
            : given.get().bytes();
    if (whole.length() != Track.UNKNOWN && bytes > whole.length()) {
      throw new IOException(
          whole.file()
              + ": it has "
              + whole.length()
              + " bytes, and "
              + (iso ? "its file system" : "tsize=")
              + " says "
              + bytes
              + "; to add zeros, use padsize=");
    }
    return whole.part(0, bytes);
  }

  /** Only a warning, since an image may also come in parts, or be that of a later session. */
  private void warnIfCutShort(Extent whole) throws IOException {
    long volume =
        whole.length() == Track.UNKNOWN || whole.file().equals(Inputs.STANDARD_INPUT)
            ? 0
            : inputs.isoSize(whole.file()).orElse(0);
    if (volume > Math.max(0, whole.length())) {
      console.warn(
          "WARNING: "
              + whole.file()
              + " has "
              + whole.length()
              + " bytes, and its file system says "
              + volume
              + "; it may be cut short");
    }
  }

  private void applyOptions(TrackDraft track, List<Argument> lasting, List<Argument> own)
      throws IOException {
    boolean audio = track.type == SectorType.AUDIO;
    track.set(Track.Flag.PRE_EMPHASIS, audio && isOn(lasting, "preemp", "nopreemp"));
    track.set(Track.Flag.COPY_PERMITTED, audio && isOn(lasting, "copy", "nocopy", "scms"));
    track.set(Track.Flag.SCMS, audio && isOn(lasting, "scms", "copy", "nocopy"));
    track.set(Track.Flag.SHORT, atOnce && isOn(lasting, "shorttrack", "noshorttrack"));
    track.isrc = Argument.last(own, "isrc").map(given -> Codes.isrc(given.value())).orElse(null);
    Optional<Argument> padSize = Argument.last(own, "padsize");
    boolean pad = !audio && (isOn(lasting, "pad", "nopad") || Argument.count(own, "isosize") > 0);
    track.padding =
        padSize.isPresent()
            ? Math.ceilDiv(padSize.get().bytes(), Device.SECTOR)
            : pad ? PAD_SECTORS : 0;
    Optional<Argument> index = Argument.last(own, "index");
    if (index.isPresent()) {
      track.indices = indices(index.get());
    }
    boolean first = session.tracks.isEmpty();
    Optional<Argument> given =
        Argument.last(own, "pregap")
            .or(
                () ->
                    first || (session.tracks.getLast().type == SectorType.AUDIO) != audio
                        ? Optional.empty()
                        : Argument.last(arguments, "defpregap"));
    boolean afterAudio = !first && session.tracks.getLast().type == SectorType.AUDIO;
    int usual = atOnce && !first && audio != afterAudio ? BETWEEN_KINDS : Msf.PAUSE;
    int pregap =
        given.isPresent()
            ? given.get().number(first || audio != afterAudio ? Msf.PAUSE : 0, LONGEST_PREGAP)
            : usual;
    if (!atOnce && pregap != Msf.PAUSE) {
      throw new IOException(
          "the drive makes a pregap of 150 sectors before each track at once; for another, use -sao or -raw");
    }
    // Between songs no silence is added: the pregap is the end of the one before.
    track.overlap = audio && afterAudio ? pregap : 0;
    track.silentPregap = pregap - (first ? Msf.PAUSE : track.overlap);
  }

  /** In the sound files, a track's index 0 is the end of the track before it. */
  private void applyInfo(TrackDraft track, InfFile info) throws IOException {
    track.set(Track.Flag.PRE_EMPHASIS, info.preEmphasis());
    track.set(Track.Flag.COPY_PERMITTED, info.copyPermitted().equals("yes"));
    track.set(Track.Flag.SCMS, info.copyPermitted().equals("no"));
    track.isrc = info.isrc().orElse(track.isrc);
    track.text.putAll(info.text(false));
    info.text(true).forEach(session.text::putIfAbsent);
    session.catalogue = info.catalogue().orElse(session.catalogue);
    if (!atOnce) {
      return;
    }
    track.indices = info.indices();
    if (session.tracks.isEmpty()) {
      track.silentPregap = Math.max(track.silentPregap, info.firstStart());
    } else if (previousInfo != null) {
      long sectors = Inputs.sectors(session.tracks.getLast().extents, Sector.BYTES);
      track.overlap =
          previousInfo.nextPregap().stream().map(start -> (int) Math.max(0, sectors - start)).sum();
    }
  }

  private void requireUsableLength(String name, TrackDraft track, boolean padded)
      throws IOException {
    long length = track.extents.getFirst().length();
    if (length == 0 && track.padding == 0) {
      throw new IOException(name + ": it is empty; for a track of zeros, give padsize=");
    }
    if (length != Track.UNKNOWN && length % track.type.bytes() != 0 && !padded) {
      if (track.type == SectorType.AUDIO) {
        throw new IOException(
            "Bad audio track size "
                + length
                + " for "
                + name
                + ": it must be a multiple of 2352; -pad adds silence");
      }
      console.warn(name + ": its last sector is short, and is filled with zeros");
    }
  }

  private static List<Integer> indices(Argument option) throws IOException {
    List<Integer> starts =
        option.value().matches("0(,\\d{1,6}){0,98}")
            ? Stream.of(option.value().split(",", -1)).map(Integer::valueOf).toList()
            : List.of();
    if (starts.isEmpty() || !starts.stream().distinct().sorted().toList().equals(starts)) {
      throw new IOException(
          "index=" + option.value() + " must start with 0 and rise, as in index=0,7500,15000");
    }
    return starts.subList(1, starts.size());
  }

  /** Whether the last of these options is the first of them. */
  private static boolean isOn(List<Argument> options, String... names) {
    return Argument.last(options, names).filter(last -> last.name().equals(names[0])).isPresent();
  }
}
