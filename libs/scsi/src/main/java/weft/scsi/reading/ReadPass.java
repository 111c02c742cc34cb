package weft.scsi.reading;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/** One pass over a disc, or a part of it. A transfer that fails is read again sector by sector. */
public final class ReadPass {
  private final SectorReader reader;
  private final Policy policy;
  private final SectorRange range;
  private final List<SectorRange> gaps;
  private final List<SectorRange> links;
  private final NavigableSet<Long> borders = new TreeSet<>();
  private final List<SectorRange> lost = new ArrayList<>();
  private long sectorsRead;
  private long withoutData;
  private int mostRetries;

  /** How to read. {@code keepGoing} goes on past a sector that stays unreadable. */
  public record Policy(int sectorsPerRead, int retries, boolean keepGoing) {}

  /** Hears of each step. */
  public interface Listener {
    void reading(long first, int count) throws IOException;

    void retrying(long first, UnreadableSectors why);

    /** {@code total} counts this one too. */
    void lost(long address, long total, UnreadableSectors why);
  }

  /**
   * With no range {@code asked} for, it is the whole disc; an image of data then ends before the
   * last run-out.
   */
  public ReadPass(
      SectorReader reader, DiscLayout layout, Optional<SectorRange> asked, Policy policy)
      throws IOException {
    this.reader = reader;
    this.policy = policy;
    SectorRange wanted = asked.orElse(new SectorRange(0, layout.end()));
    if (wanted.end() > layout.end()) {
      throw new IllegalArgumentException(wanted + " is past the disc's end");
    }
    requireForm(layout, wanted);
    gaps = layout.gaps();
    links = RunOuts.in(wanted, layout, reader);
    boolean endsInRunOut =
        asked.isEmpty()
            && reader.form().isDataOnly()
            && !links.isEmpty()
            && links.getLast().end() == layout.end();
    range = endsInRunOut ? new SectorRange(0, links.getLast().first()) : wanted;
    withoutData = wanted.end() - range.end();
    Stream.concat(links.stream(), layout.tracks().stream().map(DiscTrack::sectors))
        .forEach(part -> borders.addAll(List.of(part.first(), part.end())));
  }

  private void requireForm(DiscLayout layout, SectorRange wanted) throws IOException {
    if (reader.form() != Form.DATA && !layout.isCd()) {
      throw new IOException(
          reader.device()
              + " holds a "
              + layout.medium().title()
              + ", and -clone, -c2scan and -edc-corr are for CDs; read it with f= alone");
    }
    Optional<DiscTrack> audio =
        layout.tracks().stream()
            .filter(track -> track.isAudio() && track.sectors().overlaps(wanted))
            .findFirst();
    if (audio.isPresent() && reader.form().isDataOnly()) {
      Optional<DiscTrack> data =
          layout.tracks().stream().filter(track -> !track.isAudio()).findFirst();
      throw new IOException(
          reader.device()
              + ": track "
              + audio.get().number()
              + " is audio, which has no sectors of data; -clone reads the whole disc"
              + (data.isEmpty()
                  ? ""
                  : ", and sectors="
                      + beforeAudio(data.get())
                      + " reads data track "
                      + data.get().number()));
    }
  }

  /** The pause before an audio track is audio too, and only a search finds where it starts. */
  private SectorRange beforeAudio(DiscTrack track) throws IOException {
    SectorReader data = reader.as(Form.DATA);
    long low = track.sectors().first();
    long high = track.sectors().end();
    while (low < high && !track.endsSession()) {
      long middle = (low + high) / 2;
      if (data.isOtherKind(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return new SectorRange(track.sectors().first(), high);
  }

  public SectorRange range() {
    return range;
  }

  public List<SectorRange> lost() {
    return List.copyOf(lost);
  }

  public long lostCount() {
    return lost.stream().mapToLong(SectorRange::count).sum();
  }

  public long sectorsRead() {
    return sectorsRead;
  }

  /** How many were run-out, or lay between tracks, and so are no loss. */
  public long withoutData() {
    return withoutData;
  }

  /** The most retries that a sector needed before it was read. */
  public int mostRetries() {
    return mostRetries;
  }

  SectorReader reader() {
    return reader;
  }

  boolean holdsData(long address) {
    return !isIn(gaps, address) && !isIn(links, address);
  }

  /**
   * Returns early at an unreadable sector, unless the policy is to keep going. See {@link #lost}.
   */
  public void copyTo(Sink sink, Listener listener) throws IOException {
    Pass pass = new Pass(sink, listener);
    for (SectorRange part : sink.wanted(range)) {
      long first = part.first();
      while (first < part.end() && !hasGivenUp()) {
        long end =
            Math.min(
                Math.min(part.end(), first + policy.sectorsPerRead()),
                requireNonNullElse(borders.higher(first), part.end()));
        pass.transfer(first, (int) (end - first));
        first = end;
      }
    }
    lost.sort(Comparator.comparingLong(SectorRange::first));
  }

  private boolean hasGivenUp() {
    return !policy.keepGoing() && !lost.isEmpty();
  }

  private static boolean isIn(List<SectorRange> ranges, long address) {
    return ranges.stream().anyMatch(each -> each.contains(address));
  }

  private final class Pass {
    private final Sink sink;
    private final Listener listener;
    private long errors;

    Pass(Sink sink, Listener listener) {
      this.sink = sink;
      this.listener = listener;
    }

    /** All of them are on one side of every border. */
    void transfer(long first, int count) throws IOException {
      listener.reading(first, count);
      if (isIn(gaps, first)) {
        putZeros(first, count);
        return;
      }
      try {
        get(first, count);
      } catch (UnreadableSectors e) {
        boolean isLink = isIn(links, first);
        if (!isLink) {
          listener.retrying(first, e);
        }
        for (long address = first; address < first + count && !hasGivenUp(); address++) {
          retry(address, isLink);
        }
      }
    }

    private void retry(long address, boolean isLink) throws IOException {
      for (int retries = 0; ; retries++) {
        try {
          get(address, 1);
          mostRetries = Math.max(mostRetries, retries);
          return;
        } catch (UnreadableSectors e) {
          if (isLink) {
            putZeros(address, 1);
            return;
          }
          if (retries >= policy.retries() || e.isOtherKind()) {
            lose(address, e);
            return;
          }
        }
      }
    }

    private void get(long first, int count) throws IOException {
      sink.put(first, reader.read(first, count));
      sectorsRead += count;
    }

    private void putZeros(long first, int count) throws IOException {
      sink.put(first, new byte[count * reader.form().bytes()]);
      withoutData += count;
    }

    private void lose(long address, UnreadableSectors why) throws IOException {
      boolean follows = !lost.isEmpty() && lost.getLast().end() == address;
      long first = follows ? lost.removeLast().first() : address;
      lost.add(new SectorRange(first, address + 1));
      listener.lost(address, ++errors, why);
      if (policy.keepGoing()) {
        sink.lose(address);
      }
    }
  }
}
