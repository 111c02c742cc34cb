package weft.archive.catalogue;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.Disc;

/** The discs of each volume that are not retired. */
public final class Stock {
  private final Map<String, List<Copy>> copies;

  /** It is {@code readable} unless it is lost, or no drive could repair it when last tried. */
  public record Copy(String disc, boolean simulated, Disc.Condition condition, boolean readable) {}

  private Stock(Map<String, List<Copy>> copies) {
    this.copies = copies;
  }

  static Stock read(Handle sql) {
    return new Stock(
        sql
            .select(
                "select i.volume, d.name, d.simulated, d.health, d.readable from image i join disc d on d.name = i.disc where d.retired is null order by d.name")
            .map(
                (row, _) ->
                    Map.entry(
                        row.getString("volume"),
                        new Copy(
                            row.getString("name"),
                            row.getBoolean("simulated"),
                            Disc.Condition.valueOf(row.getString("health")),
                            row.getBoolean("readable"))))
            .list()
            .stream()
            .collect(
                Collectors.groupingBy(
                    Map.Entry::getKey,
                    Collectors.mapping(Map.Entry::getValue, Collectors.toList()))));
  }

  /** What the names of one archive's volumes start with. */
  static String setOf(String volume) {
    return volume.substring(0, volume.lastIndexOf('-') + 1);
  }

  public List<Copy> of(String volume) {
    return copies.getOrDefault(volume, List.of());
  }

  /** A restore would get every file. */
  public boolean isWhole(Holding holding) {
    return !holding.volumes().isEmpty()
        && holding.volumes().stream()
            .allMatch(volume -> of(volume).stream().anyMatch(Copy::readable));
  }

  /** It is verified, and no disc of the sets that it rests on has shown an error. */
  public boolean isSound(Holding holding) {
    return holding.state() == ArchiveJob.State.VERIFIED
        && isWhole(holding)
        && !restsOnFailingDisc(holding);
  }

  public boolean restsOnFailingDisc(Holding holding) {
    return holding.volumes().stream()
        .flatMap(volume -> Stream.of(volume, setOf(volume) + "P"))
        .flatMap(volume -> of(volume).stream())
        .anyMatch(copy -> copy.condition != Disc.Condition.GOOD);
  }
}
