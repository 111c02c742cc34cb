package weft.make.makefile;

/** A name that is wanted, and the line that wants it. */
public record Prerequisite(String name, Location where) {
  public static final String WAIT = ".WAIT";

  public boolean isWait() {
    return name.equals(WAIT);
  }
}
