package weft.scsi.recording;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import weft.scsi.command.Device;
import weft.scsi.command.DiscInformation;
import weft.scsi.command.Medium;
import weft.scsi.command.ScsiException;

/**
 * One session on its way to a disc. Making it checks all that can be checked, and changes nothing.
 */
public final class Recording implements Closeable {
  /** A lead-out may be cut to two of its 90 seconds. */
  private static final int CD_OVERBURN = 6600;

  private static final int LAST_TRACK = 99;

  private final Device device;
  private final Medium medium;
  private final WriteSettings settings;
  private final WriteStrategy recipe;
  private final List<Run> runs;
  private final Fifo fifo;
  private final BooleanSupplier cancelled;
  private final Map<TrackData, Long> starts = new LinkedHashMap<>();
  private final List<ScsiException> doubts = new ArrayList<>();

  /**
   * A track as it will be on the disc, with its padding. {@code sectors} is its least size while it
   * is not {@code known}.
   */
  public record Planned(int number, Track track, long sectors, boolean known) {}

  /** How the FIFO fared. {@code lowest} is a percentage. */
  public record FifoUse(long blocks, long emptyTimes, long fullTimes, int lowest) {}

  /** Is called after every transfer, so it must not block. */
  public interface Progress {
    void advance(Planned track, long sectors, int sectorBytes, int fifoPercent) throws IOException;

    default void trackBegins(long start) throws IOException {}

    default void trackDone(Planned track, long bytesRead, long sectors, int sectorBytes)
        throws IOException {}
  }

  /**
   * Once {@code cancelled} says so, the next transfer ends the work with an {@link
   * InterruptedIOException}.
   */
  public Recording(
      Device device,
      Medium medium,
      Session session,
      WriteSettings settings,
      BooleanSupplier cancelled)
      throws IOException {
    this.device = device;
    this.medium = medium;
    this.settings = settings;
    this.cancelled = cancelled;
    requireWritable();
    requireNoBrokenTrack();
    recipe = recipeFor(session);
    requireRoom();
    runs = recipe.runs();
    fifo =
        new Fifo(
            runs,
            Math.min(settings.transferBytes(), device.largestTransfer()),
            settings.fifoBytes());
  }

  private void requireWritable() throws IOException {
    if (medium.writing() == Medium.Writing.NONE) {
      throw new IOException(
          device + " holds a " + medium.title() + ", which cannot be written; load a blank");
    }
    DiscInformation disc = device.queries().disc();
    if (medium.writing() != Medium.Writing.OVERWRITE
        && disc.status() != DiscInformation.Status.BLANK
        && disc.status() != DiscInformation.Status.APPENDABLE) {
      throw new IOException(
          device
              + " holds a "
              + medium.title()
              + " that is closed; "
              + (disc.erasable() ? "erase it with blank=fast" : "load a blank"));
    }
    if (settings.layerBreak() != WriteSettings.NO_BREAK
        && medium != Medium.DVD_PLUS_R_DL
        && medium != Medium.DVD_R_DL
        && medium != Medium.DVD_R_DL_JUMP) {
      throw new IOException(
          "layerbreak needs a dual-layer DVD, and " + device + " holds a " + medium.title());
    }
  }

  /** Data behind that of a burn that broke off would verify, and be of no use. */
  private void requireNoBrokenTrack() throws IOException {
    DiscInformation disc = device.queries().disc();
    if (medium.writing() != Medium.Writing.OVERWRITE
        && disc.lastSession() != 0
        && settings.mode() != WriteMode.PACKET
        && !device.queries().track(disc.lastTrack()).blank()) {
      throw new IOException(
          device
              + " holds a "
              + medium.title()
              + " with an unfinished track, as from a burn that broke off; "
              + (disc.erasable() ? "erase it with blank=fast" : "load a blank")
              + ", or continue a track from -noclose with -packet");
    }
  }

  private WriteStrategy recipeFor(Session session) throws IOException {
    if (medium.writing() == Medium.Writing.CD
        && settings.has(WriteSettings.Option.NO_FIX)
        && settings.mode() != WriteMode.TAO
        && settings.mode() != WriteMode.PACKET) {
      throw new IOException("a session at once closes itself, so -nofix needs -tao");
    }
    return switch (medium.writing()) {
      case CD ->
          switch (settings.mode()) {
            case TAO, PACKET -> new CdTrackAtOnce(device, medium, session, settings);
            case SAO -> new CdSessionAtOnce(device, medium, session, settings);
            case RAW16, RAW96P, RAW96R -> new CdRaw(device, medium, session, settings);
          };
      case DVD_MINUS -> new DvdMinus(device, medium, session, settings);
      case SEQUENTIAL -> new Sequential(device, medium, session, settings);
      case OVERWRITE, NONE -> new Overwrite(device, medium, session, settings);
    };
  }

  private void requireRoom() throws IOException {
    if (recipe.tracks().getLast().number > LAST_TRACK) {
      throw new IOException("a CD has at most " + LAST_TRACK + " tracks");
    }
    boolean isCd = medium.family() == Medium.Family.CD;
    long extra = isCd && settings.has(WriteSettings.Option.OVERBURN) ? CD_OVERBURN : 0;
    if (needed() > room() + extra
        && !settings.has(WriteSettings.Option.IGNORE_SIZE)
        && (isCd || !settings.has(WriteSettings.Option.OVERBURN))) {
      throw new DiscTooSmall(
          "%s: the data needs %d sectors, and the %s holds %d; load a larger blank"
                  .formatted(device, needed(), medium.title(), room())
              + (isCd && needed() <= room() + CD_OVERBURN ? ", or try -overburn" : ""),
          null);
    }
  }

  public List<Planned> tracks() {
    return recipe.tracks().stream().map(Recording::planned).toList();
  }

  private static Planned planned(TrackData content) {
    return new Planned(
        content.number, content.track, content.sectors(), content.track.sectors() != Track.UNKNOWN);
  }

  public long start() {
    return recipe.start();
  }

  public long needed() {
    return recipe.needed();
  }

  public long room() {
    return recipe.room();
  }

  public void awaitInput() throws IOException {
    fifo.awaitPrimed(cancelled);
  }

  /**
   * Sends all data. A failure before the last of it throws; a later one is among the {@link
   * #doubts}.
   */
  public void write(Progress progress) throws IOException {
    awaitInput();
    OptionalLong next = OptionalLong.empty();
    for (Run run : runs) {
      boolean isLast = run.equals(runs.getLast());
      next = OptionalLong.of(send(run, recipe.open(run, next), isLast, progress));
      for (WriteStrategy.Step step : recipe.afterRun()) {
        if (isLast) {
          attempt(step);
        } else {
          step.run();
        }
      }
    }
  }

  private long send(Run run, long start, boolean isLast, Progress progress) throws IOException {
    TrackData content = run.track();
    Planned planned = content == null ? null : planned(content);
    if (planned != null) {
      progress.trackBegins(start);
    }
    long done = 0;
    for (Fifo.Block block = fifo.take(cancelled);
        block.sectors() > 0;
        block = fifo.take(cancelled)) {
      try {
        device.writes().write(start + done, block.sectors(), block.bytes());
      } catch (ScsiException e) {
        if (start + done + block.sectors() > start() + room() && planned != null) {
          throw new DiscTooSmall(
              "the "
                  + medium.title()
                  + " is full after "
                  + room()
                  + " sectors; load a larger blank",
              e);
        }
        // With data unsent no match is possible. At the first write the disc may be blank, or
        // another.
        if (!isLast || done == 0 || fifo.take(cancelled).sectors() > 0) {
          throw e;
        }
        doubts.add(e);
        done += block.sectors();
        break;
      }
      done += block.sectors();
      if (planned != null) {
        progress.advance(planned, done, run.sectorBytes(), fifo.percent());
      }
    }
    if (content != null && planned != null) {
      starts.put(content, start);
      progress.trackDone(planned, content.bytesRead(), done, run.sectorBytes());
    }
    return start + done;
  }

  /** A test write that the drive closed by itself needs only its buffer emptied. */
  public void fixate() throws IOException {
    if (settings.has(WriteSettings.Option.DUMMY)) {
      attempt(device.writes()::synchronizeCache);
      return;
    }
    for (WriteStrategy.Step step : recipe.fixation()) {
      attempt(step);
    }
  }

  /** Errors that drives also report for discs that are fine. Only a read-back can clear them. */
  public List<ScsiException> doubts() {
    return List.copyOf(doubts);
  }

  /**
   * Passes only if the session is closed as the settings say, and each track reads back as it was
   * sent.
   */
  public void verify(Progress progress) throws IOException {
    device.loader().reloadIfSure();
    device.controls().lockTrayIfItCan(true);
    DiscInformation disc = device.queries().disc();
    boolean closed =
        disc.status() == DiscInformation.Status.CLOSED
            || (settings.has(WriteSettings.Option.MULTI) && disc.lastSession() == 0);
    if (!closed
        && medium.writing() != Medium.Writing.OVERWRITE
        && !settings.has(WriteSettings.Option.NO_FIX)) {
      throw new IOException("verification failed: the session is not closed");
    }
    for (Map.Entry<TrackData, Long> track : starts.entrySet()) {
      Planned planned = planned(track.getKey());
      track
          .getKey()
          .digests
          .compare(
              device,
              track.getValue(),
              done -> {
                if (cancelled.getAsBoolean()) {
                  throw new InterruptedIOException("interrupted");
                }
                progress.advance(planned, done, planned.track().type().bytes(), 100);
              });
    }
  }

  public FifoUse fifoUse() {
    return fifo.use();
  }

  private void attempt(WriteStrategy.Step step) throws IOException {
    try {
      step.run();
    } catch (ScsiException e) {
      doubts.add(e);
    }
  }

  @Override
  public void close() {
    fifo.close();
  }
}
