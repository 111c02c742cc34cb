package weft.scsi;

/**
 * What a drive holds. Only the drive's word makes a write-once disc blank, never the disc's bytes.
 */
public sealed interface Tray {
  /** Its kind, such as DVD+R. */
  String medium();

  /** As in "a blank DVD+R". */
  default String describe() {
    return switch (this) {
      case Empty() -> "no disc";
      case Blank(String medium, _) -> "a blank " + medium;
      case Closed(String medium, _) -> "a " + medium + " with data";
      case Open(String medium, _, _) -> "a " + medium + " with data, and room for more";
      case Unfinished(String medium) -> "a " + medium + " with data that is not closed";
      case Unsupported(String medium) -> "a " + medium + ", which Weft cannot write";
    };
  }

  /** No disc. */
  record Empty() implements Tray {
    @Override
    public String medium() {
      return "unknown";
    }
  }

  /** A blank that we can write. */
  record Blank(String medium, long freeSectors) implements Tray {}

  /** A finished disc. On a CD, the last two of its sectors may be unreadable run-out. */
  record Closed(String medium, long sectors) implements Tray {}

  /** A disc whose sessions are closed, and that takes another at sector {@code next}. */
  record Open(String medium, long next, long freeSectors) implements Tray {}

  /** A disc with a session that was begun and not closed. */
  record Unfinished(String medium) implements Tray {}

  /** A blank of a kind that we have no recipe for. */
  record Unsupported(String medium) implements Tray {}
}
