package weft.scsi.reading;

/** The sectors from {@code first} up to, and without, {@code end}. */
public record SectorRange(long first, long end) {
  public SectorRange {
    if (first < 0 || end < first) {
      throw new IllegalArgumentException("no range: " + first + "-" + end);
    }
  }

  public long count() {
    return end - first;
  }

  public boolean isEmpty() {
    return first == end;
  }

  boolean contains(long address) {
    return address >= first && address < end;
  }

  boolean overlaps(SectorRange other) {
    return Math.max(first, other.first) < Math.min(end, other.end);
  }

  /** As {@code sectors=} takes it. */
  @Override
  public String toString() {
    return first + "-" + end;
  }
}
