package weft.convert.svn;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.convert.Program;

/** What the dump of a URL cannot say: it shows a copy from outside that URL as new files. */
record SvnServer(String root) {
  /** Refuses a URL at which there is nothing. */
  static SvnServer at(String url) throws IOException {
    return new SvnServer(ask(url, "info", "--show-item", "repos-root-url").strip());
  }

  /** The revision that made a folder, under any name. */
  long firstRevision(String folder, long last) throws IOException {
    Matcher entry =
        Pattern.compile("(?m)^r([0-9]{1,18}) ")
            .matcher(
                ask(
                    root + "/" + folder.replace("%", "%25"),
                    "log",
                    "--quiet",
                    "--limit=1",
                    "--revision=1:" + last));
    return entry.find() ? Long.parseLong(entry.group(1)) : last;
  }

  private static String ask(String url, String... question) throws IOException {
    List<String> words = new ArrayList<>(List.of("svn"));
    Collections.addAll(words, question);
    // Without the last @, svn would take another for the start of a revision.
    Collections.addAll(words, "--non-interactive", "--", url + "@");
    try (Program svn = new Program(new ProcessBuilder(words), SvnHistory.NEEDS_SUBVERSION)) {
      String answer = new String(svn.output().readAllBytes(), UTF_8);
      svn.requireSuccess();
      return answer;
    }
  }
}
