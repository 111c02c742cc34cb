package weft.scsi.command;

import java.util.Optional;
import java.util.stream.Stream;

/** The kinds of disc, by the profile that a drive reports for them. */
public enum Medium {
  CD_ROM("CD-ROM", 0x08, Family.CD, Writing.NONE),
  CD_R("CD-R", 0x09, Family.CD, Writing.CD),
  CD_RW("CD-RW", 0x0A, Family.CD, Writing.CD),
  DVD_ROM("DVD-ROM", 0x10, Family.DVD, Writing.NONE),
  DVD_R("DVD-R", 0x11, Family.DVD, Writing.DVD_MINUS),
  DVD_RAM("DVD-RAM", 0x12, Family.DVD, Writing.OVERWRITE),
  DVD_RW("DVD-RW", 0x14, Family.DVD, Writing.DVD_MINUS),
  DVD_RW_FORMATTED("DVD-RW", 0x13, Family.DVD, Writing.OVERWRITE),
  DVD_R_DL("DVD-R DL", 0x15, Family.DVD, Writing.DVD_MINUS),
  DVD_R_DL_JUMP("DVD-R DL", 0x16, Family.DVD, Writing.DVD_MINUS),
  DVD_PLUS_RW("DVD+RW", 0x1A, Family.DVD, Writing.OVERWRITE),
  DVD_PLUS_R("DVD+R", 0x1B, Family.DVD, Writing.SEQUENTIAL),
  DVD_PLUS_R_DL("DVD+R DL", 0x2B, Family.DVD, Writing.SEQUENTIAL),
  BD_ROM("BD-ROM", 0x40, Family.BD, Writing.NONE),
  BD_R("BD-R", 0x41, Family.BD, Writing.SEQUENTIAL),
  BD_RE("BD-RE", 0x43, Family.BD, Writing.OVERWRITE);

  /** What sets a disc's speed and the size of its error-correcting blocks. */
  public enum Family {
    CD(176.4, 1),
    DVD(1385, 16),
    BD(4495.5, 32);

    private final double singleSpeed;
    private final int blockSectors;

    Family(double singleSpeed, int blockSectors) {
      this.singleSpeed = singleSpeed;
      this.blockSectors = blockSectors;
    }

    /** In kB/s, of 1,000 bytes. */
    public double singleSpeed() {
      return singleSpeed;
    }

    public int blockSectors() {
      return blockSectors;
    }
  }

  /** Which recipes apply. */
  public enum Writing {
    NONE,
    CD,
    DVD_MINUS,
    SEQUENTIAL,
    OVERWRITE
  }

  private final String title;
  private final int profile;
  private final Family family;
  private final Writing writing;

  Medium(String title, int profile, Family family, Writing writing) {
    this.title = title;
    this.profile = profile;
    this.family = family;
    this.writing = writing;
  }

  public static Optional<Medium> ofProfile(int profile) {
    return Stream.of(values()).filter(medium -> medium.profile == profile).findFirst();
  }

  /** In any case, and with any or no mark before DL. */
  public static Optional<Medium> named(String name) {
    return Stream.of(values())
        .filter(medium -> medium.title.equalsIgnoreCase(name.replaceFirst("(?i)[ /_-]?dl$", " DL")))
        .findFirst();
  }

  public static String titleOf(int profile) {
    return ofProfile(profile).map(Medium::title).orElse("disc of profile %04X".formatted(profile));
  }

  public String title() {
    return title;
  }

  public int profile() {
    return profile;
  }

  public Family family() {
    return family;
  }

  public Writing writing() {
    return writing;
  }

  /** Whether track FFh means the one that is written next. On other media it is track 255. */
  public boolean knowsNextTrack() {
    return family == Family.CD || this == DVD_PLUS_R || this == DVD_PLUS_R_DL;
  }
}
