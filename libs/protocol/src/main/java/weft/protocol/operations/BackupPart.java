package weft.protocol.operations;

import java.util.Locale;
import java.util.stream.Stream;
import weft.protocol.Problem;

/**
 * The parts of a backup. In this order, nothing that a part refers to is newer than the histories.
 */
public enum BackupPart {
  ACCOUNTS,
  LOCKS,
  ARCHIVES,
  HISTORIES;

  /** The last file of each part's bundle. */
  public static final String TABLES = "tables.jsonl";

  public static BackupPart named(String word) {
    return Stream.of(values())
        .filter(part -> part.word().equals(word))
        .findFirst()
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    "a backup has no part '" + word + "'",
                    "use accounts, locks, archives or histories"));
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
