package weft.scsi.command;

/** What INQUIRY says. The texts keep their padding. */
public record Identity(
    int type,
    boolean removable,
    int version,
    int responseFormat,
    String vendor,
    String product,
    String revision) {
  public static final int OPTICAL = 5;

  public String model() {
    return vendor.strip() + " " + product.strip();
  }
}
