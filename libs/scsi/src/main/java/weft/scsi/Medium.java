package weft.scsi;

import java.util.Optional;
import java.util.stream.Stream;

/** The kinds of disc that we can write. */
enum Medium {
  CD_R("CD-R", 0x09, 359_844),
  DVD_PLUS_R("DVD+R", 0x1B, 2_295_104);

  private final String title;
  private final int profile;
  private final long usualSectors;

  Medium(String title, int profile, long usualSectors) {
    this.title = title;
    this.profile = profile;
    this.usualSectors = usualSectors;
  }

  static Optional<Medium> ofProfile(int profile) {
    return Stream.of(values()).filter(medium -> medium.profile == profile).findFirst();
  }

  static Optional<Medium> named(String name) {
    return Stream.of(values()).filter(medium -> medium.title.equalsIgnoreCase(name)).findFirst();
  }

  /** Also names the discs that we can only read, so that a refusal can say what is loaded. */
  static String titleOf(int profile) {
    return switch (profile) {
      case 0x08 -> "CD-ROM";
      case 0x0A -> "CD-RW";
      case 0x10 -> "DVD-ROM";
      case 0x11 -> "DVD-R";
      case 0x12 -> "DVD-RAM";
      case 0x13, 0x14 -> "DVD-RW";
      case 0x15, 0x16 -> "DVD-R DL";
      case 0x1A -> "DVD+RW";
      case 0x2B -> "DVD+R DL";
      case 0x40 -> "BD-ROM";
      case 0x41, 0x42 -> "BD-R";
      case 0x43 -> "BD-RE";
      default ->
          ofProfile(profile).map(Medium::title).orElse("disc of profile %04X".formatted(profile));
    };
  }

  String title() {
    return title;
  }

  int profile() {
    return profile;
  }

  /** What a common blank holds. A real drive is asked instead. */
  long usualSectors() {
    return usualSectors;
  }

  /** A CD track lasts at least four seconds, and a DVD is written in blocks of 16 sectors. */
  long trackSectors(long dataSectors) {
    return switch (this) {
      case CD_R -> Math.max(dataSectors, 300);
      case DVD_PLUS_R -> Math.ceilDiv(dataSectors, 16) * 16;
    };
  }

  /** Sectors after a track that count towards its size and cannot be read. */
  int runOut() {
    return this == CD_R ? 2 : 0;
  }
}
