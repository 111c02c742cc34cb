package weft.sccs;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.sccs.bytes.Bytes;
import weft.sccs.format.Header;
import weft.sccs.format.SccsException;

/** The user list, flags and descriptive text of an s-file, to be changed. Other lines are kept. */
public final class Settings {
  /** The order in which CSSC writes flags. */
  private static final String ORDER = "bcdfijlmnqstvexy";

  private final List<String> users;
  private final List<String> flagLines;
  private final List<String> text;

  private Settings(String users, String flagLines, String text) {
    this.users = lines(users);
    this.flagLines = lines(flagLines);
    this.text = lines(text);
  }

  /** Those of a new s-file. */
  public static Settings empty() {
    return new Settings("\1u\n\1U\n", "", "\1t\n\1T\n");
  }

  public static Settings of(SFile file) {
    Header header = file.header();
    return new Settings(header.users().text(), header.flagLines().text(), header.text().text());
  }

  private static List<String> lines(String section) {
    List<String> lines = new ArrayList<>(List.of(section.split("\n", -1)));
    lines.removeLast();
    return lines;
  }

  /** Puts a user last, unless the list has them. */
  public void addUser(String user) throws SccsException {
    if (!users.contains(user)) {
      addUser(users.size() - 1, user);
    }
  }

  /** Puts a user first, even a second time, as the classic {@code admin -a} does. */
  public void addFirstUser(String user) throws SccsException {
    addUser(1, user);
  }

  private void addUser(int position, String user) throws SccsException {
    if (!user.matches("[^\\x00-\\x20]+")) {
      throw new SccsException("ad5", Bytes.quote(user) + " is not a login or a group's number");
    }
    users.add(position, user);
  }

  public void removeUser(String user) {
    users.subList(1, users.size() - 1).removeIf(user::equals);
  }

  public Optional<String> flag(char letter) {
    return flagLines.stream()
        .filter(line -> line.startsWith("\1f " + letter))
        .reduce((_, later) -> later)
        .map(line -> line.substring(4).replaceFirst("^ ", ""));
  }

  public void setFlag(char letter, String value) throws SccsException {
    if (value.indexOf('\n') >= 0) {
      throw new SccsException("ad4", "the value of the " + letter + " flag has a newline");
    }
    removeFlag(letter);
    int at = 0;
    while (at < flagLines.size() && goesBefore(flagLines.get(at), letter)) {
      at++;
    }
    boolean bare = value.isEmpty() && "bijnx".indexOf(letter) >= 0;
    flagLines.add(at, "\1f " + letter + (bare ? "" : " " + value));
  }

  private static boolean goesBefore(String line, char letter) {
    return line.startsWith("\1f ")
        && line.length() > 3
        && ORDER.indexOf(line.charAt(3)) < ORDER.indexOf(letter);
  }

  public void removeFlag(char letter) {
    flagLines.removeIf(line -> line.startsWith("\1f " + letter));
  }

  /** Adds a line of v6's metadata, unless it has one with that key, since those never change. */
  public void addMetadata(char key, String value) throws SccsException {
    if (value.indexOf('\n') >= 0) {
      throw new SccsException("ad4", "the metadata " + key + " has a newline");
    }
    if (flagLines.stream().noneMatch(line -> line.startsWith("\1G " + key + " "))) {
      int at = 0;
      while (at < flagLines.size() && flagLines.get(at).matches("(?s)\1[fFG].*")) {
        at++;
      }
      flagLines.add(at, "\1G " + key + " " + value);
    }
  }

  public Optional<String> metadata(char key) {
    return flagLines.stream()
        .filter(line -> line.startsWith("\1G " + key + " "))
        .findFirst()
        .map(line -> line.substring(5));
  }

  /** Drops v6's flags and metadata, at which CSSC stops. */
  public void removeMetadata() {
    flagLines.removeIf(line -> line.startsWith("\1F") || line.startsWith("\1G"));
  }

  /** Replaces the descriptive text. A last line without a newline gets one. */
  public void describe(String description) throws SccsException {
    if (description.indexOf(0) >= 0 || ("\n" + description).contains("\n\1")) {
      throw new SccsException("ad6", "the description has a NUL, or a line that starts with ^A");
    }
    List<String> inner = text.subList(1, text.size() - 1);
    inner.clear();
    inner.addAll(
        lines(
            description.isEmpty() || description.endsWith("\n")
                ? description
                : description + "\n"));
  }

  /** Puts a line before the descriptive text. */
  public void describeFirst(String line) {
    text.add(1, line);
  }

  /** Drops the first line of the descriptive text. */
  public void dropFirstDescription() {
    text.remove(1);
  }

  public String sections() {
    return Stream.of(users, flagLines, text)
        .flatMap(List::stream)
        .map(line -> line + "\n")
        .collect(Collectors.joining());
  }
}
