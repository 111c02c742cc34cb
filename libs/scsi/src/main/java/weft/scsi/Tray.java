package weft.scsi;

/**
 * What a drive holds. Only the drive's word makes a write-once disc blank, never the disc's bytes.
 */
public sealed interface Tray {
  /** As in "a blank DVD+R". */
  default String describe() {
    return switch (this) {
      case Empty() -> "no disc";
      case Blank(String medium, _) -> "a blank " + medium;
      case Closed(String medium, _) -> "a " + medium + " with data";
      case Unfinished(String medium) -> "a " + medium + " with data that is not closed";
      case Unsupported(String medium) -> "a " + medium + ", which Weft cannot write";
    };
  }

  /** No disc. */
  record Empty() implements Tray {}

  /** A blank that we can write. */
  record Blank(String medium, long freeSectors) implements Tray {}

  /** A finished disc. On a CD, the last two of its sectors may be unreadable run-out. */
  record Closed(String medium, long sectors) implements Tray {}

  /** A disc that was written to and left open. */
  record Unfinished(String medium) implements Tray {}

  /** A blank of a kind that we have no recipe for. */
  record Unsupported(String medium) implements Tray {}
}
