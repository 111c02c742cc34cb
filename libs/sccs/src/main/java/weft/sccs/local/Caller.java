package weft.sccs.local;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/** Who runs a command: the real user's login, numeric ids, and the mask for new files' modes. */
public record Caller(String login, int uid, Set<Integer> groups, int umask) {
  /** The user of this process. A user without a name goes by number. */
  public static Caller ofThisProcess() throws IOException {
    int uid = -1;
    int umask = 022;
    Set<Integer> groups = new HashSet<>();
    for (String line : Files.readAllLines(Path.of("/proc/self/status"), ISO_8859_1)) {
      String[] words = line.replace('\t', ' ').strip().split(" ", -1);
      switch (words[0]) {
        case "Uid:" -> uid = Integer.parseUnsignedInt(words[1]);
        case "Umask:" -> umask = Integer.parseInt(words[1], 8);
        case "Gid:" -> groups.add(Integer.parseUnsignedInt(words[1]));
        case "Groups:" -> {
          for (int at = 1; at < words.length; at++) {
            groups.add(Integer.parseUnsignedInt(words[at]));
          }
        }
        default -> {}
      }
    }
    String name = System.getProperty("user.name", "?");
    // A space would split the field of the delta table.
    String login =
        name.equals("?")
            ? Integer.toUnsignedString(uid)
            : new String(name.replace(' ', '_').getBytes(UTF_8), ISO_8859_1);
    return new Caller(login, uid, Set.copyOf(groups), umask);
  }
}
