package weft.sccs.report;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.SidSpec;
import weft.sccs.format.Delta;
import weft.sccs.format.SccsException;

/** The deltas that a report covers, newest first. Each step narrows the one before. */
public record DeltaRange(List<Delta> deltas) {
  public static DeltaRange of(SFile file, boolean removedToo) {
    List<Delta> deltas = new ArrayList<>(file.deltas());
    deltas.removeIf(delta -> !removedToo && delta.removed());
    return new DeltaRange(deltas);
  }

  /** Reads a SID that must name one delta, as 1.0 does in BitKeeper's files. */
  public static Sid wholeSid(String text) throws SccsException {
    if (text.matches("[1-9]\\d{0,8}\\.0")) {
      return Sid.parse(text);
    }
    return SidSpec.parse(text)
        .whole()
        .orElseThrow(() -> new SccsException("pr1", "the SID " + text + " is ambiguous"));
  }

  public DeltaRange notAfter(LocalDateTime cutoff) {
    return new DeltaRange(
        deltas.stream().filter(delta -> !delta.localTime().isAfter(cutoff)).toList());
  }

  public DeltaRange notBefore(LocalDateTime cutoff) {
    return new DeltaRange(deltas.stream().filter(delta -> !isBefore(delta, cutoff)).toList());
  }

  /** Stops at the first delta that is older, whatever follows it. */
  public DeltaRange untilBefore(LocalDateTime cutoff) {
    return new DeltaRange(deltas.stream().takeWhile(delta -> !isBefore(delta, cutoff)).toList());
  }

  private static boolean isBefore(Delta delta, LocalDateTime cutoff) {
    return delta.localTime().isBefore(cutoff.withNano(0));
  }

  public DeltaRange newest() {
    return new DeltaRange(deltas.stream().limit(1).toList());
  }

  public Optional<Sid> newestSid() {
    return deltas.stream().findFirst().map(Delta::sid);
  }

  /** Several deltas have one SID if it was used again after rmdel. */
  public DeltaRange only(Sid sid) {
    return new DeltaRange(deltas.stream().filter(delta -> delta.sid().equals(sid)).toList());
  }

  /** That delta and those made before it. */
  public DeltaRange from(Sid sid) {
    return new DeltaRange(deltas.stream().dropWhile(delta -> !delta.sid().equals(sid)).toList());
  }

  /** That delta and those made after it; all, if there is no such delta. */
  public DeltaRange downTo(Sid sid) {
    List<Delta> later = new ArrayList<>();
    for (Delta delta : deltas) {
      later.add(delta);
      if (delta.sid().equals(sid)) {
        break;
      }
    }
    return new DeltaRange(later);
  }
}
