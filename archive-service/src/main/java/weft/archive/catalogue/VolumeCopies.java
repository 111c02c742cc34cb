package weft.archive.catalogue;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.Overview;

/** The discs and remote copies of each volume that are not retired. */
public final class VolumeCopies {
  private final Map<String, List<Copy>> copies;

  /** Those of archives with purged content. */
  private final Set<String> purged;

  /** Those of encrypted archives that no key has been shown to open. */
  private final Set<String> unopened;

  /**
   * One disc or remote copy.
   *
   * @param elsewhere it would outlive the server's disk
   * @param good it is not missing, and has shown no error
   * @param readable it is not missing or lost, and could be repaired when last tried
   */
  public record Copy(
      String disc,
      boolean simulated,
      boolean remote,
      boolean elsewhere,
      boolean good,
      boolean readable) {}

  private VolumeCopies(Map<String, List<Copy>> copies, Set<String> purged, Set<String> unopened) {
    this.purged = purged;
    this.unopened = unopened;
    this.copies = copies;
  }

  static VolumeCopies read(Handle sql) {
    return new VolumeCopies(
        sql
            .select(
                "select i.volume, d.* from image i join disc d on d.name = i.disc where d.retired is null order by d.name")
            .map(
                (row, _) ->
                    Map.entry(
                        row.getString("volume"),
                        new Copy(
                            row.getString("name"),
                            row.getBoolean("simulated"),
                            row.getInt("copy_number") == AttemptId.REMOTE,
                            !row.getBoolean("simulated") && !row.getBoolean("nearby"),
                            DiscRows.isGood(row),
                            row.getBoolean("readable") && !row.getBoolean("missing"))))
            .list()
            .stream()
            .collect(
                Collectors.groupingBy(
                    Map.Entry::getKey,
                    Collectors.mapping(Map.Entry::getValue, Collectors.toList()))),
        volumesOf(sql, "job.purged"),
        volumesOf(sql, Covers.UNOPENED));
  }

  private static Set<String> volumesOf(Handle sql, String condition) {
    return sql.select("select v.name from job join volume v on v.job = job.id where " + condition)
        .mapTo(String.class)
        .set();
  }

  /** What the names of one archive's volumes start with. */
  static String setOf(String volume) {
    return volume.substring(0, volume.lastIndexOf('-') + 1);
  }

  public List<Copy> of(String volume) {
    return copies.getOrDefault(volume, List.of());
  }

  /** A restore would get every file. */
  public boolean isWhole(ArchivedProject holding) {
    return isWhole(holding, _ -> true);
  }

  /** The same, from these copies alone. */
  public boolean isWhole(ArchivedProject holding, Predicate<Copy> among) {
    return !holding.volumes().isEmpty()
        && holding.volumes().stream()
            .allMatch(volume -> of(volume).stream().anyMatch(among.and(Copy::readable)));
  }

  public Overview.Protection protectionOf(ArchivedProject holding) {
    return isSafe(holding)
        ? Overview.Protection.SAFE
        : isWhole(holding) ? Overview.Protection.THIS_MACHINE : Overview.Protection.NO_COPY;
  }

  /** It would outlive the server, and could then be read. */
  public boolean isSafe(ArchivedProject holding) {
    return isWhole(holding, Copy::elsewhere)
        && holding.volumes().stream().noneMatch(unopened::contains);
  }

  /** One of its volumes is to be destroyed, for what any project had on it. */
  boolean restsOnPurged(ArchivedProject holding) {
    return holding.volumes().stream().anyMatch(purged::contains);
  }

  public boolean hasAnyElsewhere() {
    return copies.values().stream().flatMap(List::stream).anyMatch(Copy::elsewhere);
  }

  /**
   * It is finished and whole, and no copy of the sets that it rests on is missing or has shown an
   * error.
   */
  public boolean isSound(ArchivedProject holding) {
    return holding.isFinished() && isWhole(holding) && !restsOnFailingDisc(holding);
  }

  /** Or on one that is to be destroyed. */
  public boolean restsOnFailingDisc(ArchivedProject holding) {
    return holding.volumes().stream()
        .flatMap(volume -> Stream.of(volume, setOf(volume) + "P"))
        .anyMatch(
            volume -> of(volume).stream().anyMatch(copy -> !copy.good || purged.contains(volume)));
  }
}
