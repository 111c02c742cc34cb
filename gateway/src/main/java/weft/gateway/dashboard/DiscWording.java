package weft.gateway.dashboard;

import io.quarkus.qute.TemplateExtension;
import java.util.List;
import weft.gateway.layout.Wording;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.Image;

/** What templates can ask of a disc. */
@TemplateExtension
final class DiscWording {
  private static final int CELLS = 400;

  private DiscWording() {}

  static Dashboard.Badge badge(Disc disc) {
    return new Dashboard.Badge(
        disc.retired() != null
            ? "quiet"
            : disc.missing() || disc.condition() != Disc.Condition.GOOD
                ? "bad"
                : disc.due() || !disc.needed() ? "warn" : "good",
        disc.stateInWords());
  }

  /**
   * Each stretch's style, by the latest reading of the image; its read-back after the burn was one.
   */
  static List<String> sectorMap(Disc disc, Image image) {
    String map =
        disc.readings().stream()
            .limit(1)
            .flatMap(reading -> reading.findings().stream())
            .filter(finding -> finding.volume().equals(image.volume()))
            .findFirst()
            .map(DiscReading.Finding::map)
            .orElse(".".repeat(CELLS));
    return map.chars()
        .mapToObj(cell -> cell == '.' ? "good" : cell == 'r' ? "warn" : "bad")
        .toList();
  }

  static String size(Image image) {
    return Wording.inBytes(image.sectors() * 2048);
  }

  static Dashboard.Plot errors(Disc disc) {
    return Plots.of(disc);
  }
}
