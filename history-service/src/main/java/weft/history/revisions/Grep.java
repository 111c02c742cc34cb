package weft.history.revisions;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import weft.files.SavedText;
import weft.history.objects.Lease;
import weft.history.projects.BranchTree;
import weft.history.projects.Contents;
import weft.history.projects.ProjectReader;
import weft.history.projects.StoredRevision;
import weft.history.projects.UserPattern;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.history.Matches;
import weft.protocol.history.Position;
import weft.sccs.diff.Text;
import weft.service.http.RequestMemory;

/** Searches a tree's text files, a page at a time, so that no request takes long. */
final class Grep {
  private static final int MOST_MATCHES = 1000;
  private static final int FILES_PER_PAGE = 1000;
  private static final int LINE_CHARS = 2000;
  private static final Duration PAGE_TIME = Duration.ofSeconds(2);
  private static final Duration FILE_TIME = Duration.ofSeconds(30);

  /** The bytes, their lines' places, and a line's text. */
  private static final int MEMORY_PER_BYTE = 5;

  private final ProjectReader reader;
  private final UserPattern pattern;
  private final Lease lease;
  private final List<Matches.Line> found = new ArrayList<>();

  Grep(ProjectReader reader, UserPattern pattern, Lease lease) {
    this.reader = reader;
    this.pattern = pattern;
    this.lease = lease;
  }

  /** {@code scope} is a file or a folder. */
  Matches page(@Nullable String at, @Nullable ProjectPath scope, Matches.@Nullable Place after)
      throws IOException {
    Position position = reader.read(tables -> tables.positions().resolve(at));
    List<TreeEntry> files = reader.read(tables -> files(tables.tree(position), scope, after));
    long end = System.nanoTime() + PAGE_TIME.toNanos();
    for (TreeEntry file : files) {
      int stopped =
          !file.text() || file.mode() == Mode.SYMLINK
              ? 0
              : search(file, after != null && after.path().equals(file.path()) ? after.line() : 0);
      if (stopped > 0
          || System.nanoTime() > end
          || (file.equals(files.getLast()) && files.size() >= FILES_PER_PAGE)) {
        return new Matches(position, found, new Matches.Place(file.path(), stopped));
      }
    }
    return new Matches(position, found, null);
  }

  private static List<TreeEntry> files(
      BranchTree tree, @Nullable ProjectPath scope, Matches.@Nullable Place after) {
    List<TreeEntry> files = new ArrayList<>();
    if (after != null && after.line() > 0) {
      files.add(tree.require(after.path()));
    }
    files.addAll(tree.page(scope, after == null ? null : after.path(), FILES_PER_PAGE));
    if (files.isEmpty() && scope != null && after == null) {
      files.add(tree.require(scope));
    }
    return files;
  }

  /** Returns the line at which the page was full, or 0. */
  private int search(TreeEntry file, int afterLine) throws IOException {
    StoredRevision revision = reader.read(tables -> tables.requireRevision(file.revision()));
    RequestMemory.use(MEMORY_PER_BYTE * revision.size());
    Text text = Contents.text(revision, lease);
    long end = System.nanoTime() + FILE_TIME.toNanos();
    for (int line = afterLine; line < text.lines(); line++) {
      String words = StringUtils.chomp(SavedText.ofStored(text.line(line)));
      words = line == 0 && words.startsWith("\uFEFF") ? words.substring(1) : words;
      if (pattern.occursIn(new TimedLine(words, file.path(), end))) {
        found.add(
            new Matches.Line(file.path(), line + 1, StringUtils.abbreviate(words, LINE_CHARS)));
        if (found.size() == MOST_MATCHES) {
          return line + 1;
        }
      }
    }
    RequestMemory.endStep();
    return 0;
  }

  /** Ends a search that takes too long, even inside one line. */
  private record TimedLine(String text, ProjectPath path, long end) implements CharSequence {
    @Override
    public char charAt(int index) {
      if (index % 256 == 0 && System.nanoTime() > end) {
        throw Problem.Kind.TOO_LARGE.because(
            "the search of " + path + " took over " + FILE_TIME.toSeconds() + " seconds",
            "use a simpler pattern, or name other files");
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int stop) {
      return text.subSequence(start, stop);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
