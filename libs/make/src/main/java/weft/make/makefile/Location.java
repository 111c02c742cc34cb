package weft.make.makefile;

/** A line of a makefile. Line 0 stands for a source without lines, such as the command line. */
public record Location(String file, int line) {
  public static final Location COMMAND_LINE = new Location("the command line", 0);
  public static final Location ENVIRONMENT = new Location("the environment", 0);
  public static final Location BUILT_IN = new Location("the built-in rules", 0);

  @Override
  public String toString() {
    return line == 0 ? file : file + ":" + line;
  }
}
