package weft.sccs.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** What s-files cannot say of a project: which belong together, and its changesets. */
public record TreeLog(
    Setup setup, List<Part> parts, List<Kept> kept, List<LoggedChangeset> changesets) {
  static final String FORMAT = "weft-log";
  static final int VERSION = 1;

  /** Whether text files are edited jointly, and the user that each old login stands for. */
  public record Setup(boolean joint, SortedMap<String, String> logins) {
    public static Setup plain() {
      return new Setup(false, new TreeMap<>());
    }
  }

  /** One s-file of a history's chain. Parts count from 1. */
  public record Part(long history, int part, String origin, String location) {}

  /** A file in the attic that is no history, and why. */
  public record Kept(String location, String cause) {}

  /** Reads a log and checks its digests. The exception's message gives the line and the cause. */
  public static TreeLog read(InputStream in) throws IOException {
    return new LogReader(in).read();
  }

  /** Streams a log. {@code changesets} come oldest first. */
  public static void write(
      Setup setup,
      List<Part> parts,
      List<Kept> kept,
      Iterator<LoggedChangeset> changesets,
      OutputStream stream)
      throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    out.write(FORMAT + " " + VERSION + "\n");
    out.write(setup.joint() ? "joint\n" : "");
    for (Map.Entry<String, String> login : setup.logins().entrySet()) {
      out.write(
          "login " + Words.quote(login.getKey()) + " " + Words.quote(login.getValue()) + "\n");
    }
    for (Part part : parts) {
      out.write(
          "sfile "
              + part.history()
              + " "
              + part.part()
              + " "
              + Words.quote(part.origin())
              + " "
              + Words.quote(part.location())
              + "\n");
    }
    for (Kept file : kept) {
      out.write("kept " + Words.quote(file.location()) + " " + Words.quote(file.cause()) + "\n");
    }
    long last = 0;
    while (changesets.hasNext()) {
      LoggedChangeset changeset = changesets.next();
      last = changeset.number();
      out.write("changeset " + last + " " + changeset.digest() + "\n");
      for (String line : (Iterable<String>) changeset.bodyLines()::iterator) {
        out.write(line);
      }
    }
    out.write("end " + last + "\n");
    out.flush();
  }
}
