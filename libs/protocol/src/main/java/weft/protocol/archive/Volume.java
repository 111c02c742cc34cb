package weft.protocol.archive;

/** What goes on one disc. Its name starts the name of each disc that it is the first on. */
public record Volume(String name, long sectors, boolean parity) {
  public Volume {
    Disc.requireName(name);
  }
}
