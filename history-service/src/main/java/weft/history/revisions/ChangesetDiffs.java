package weft.history.revisions;

import jakarta.ws.rs.DELETE;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.SavedText;
import weft.history.objects.Lease;
import weft.history.projects.Contents;
import weft.history.projects.ProjectTables;
import weft.history.projects.StoredRevision;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.history.FileDiff;
import weft.protocol.history.Revision;
import weft.sccs.diff.Text;
import weft.sccs.diff.TextDiff;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** A changeset's differences, cut to what a page can show. */
public final class ChangesetDiffs {
  private static final int CONTEXT = 3;
  private static final int LARGEST_FILE = 4 << 20;
  private static final int LINES_PER_FILE = 5000;
  private static final int LINES_PER_PAGE = 10_000;
  private static final int LONGEST_LINE = 2000;
  private static final int CHARS_PER_PAGE = 1 << 20;

  /** Two texts that are as large as they may be, their diff, and the page. */
  private static final int MEMORY_PER_BYTE = 20;

  private final Database database;
  private final ProjectName project;
  private final Lease lease;

  public ChangesetDiffs(Database database, ProjectName project, Lease lease) {
    this.database = database;
    this.project = project;
    this.lease = lease;
  }

  public List<FileDiff> page(Changeset changeset, int skip, int limit) throws IOException {
    List<FileDiff> page = new ArrayList<>();
    int lines = 0;
    long chars = 0;
    for (int at = skip;
        at < changeset.changes().size()
            && page.size() < limit
            && lines < LINES_PER_PAGE
            && chars < CHARS_PER_PAGE;
        at++) {
      page.add(of(changeset, changeset.changes().get(at)));
      lines += page.getLast().hunks().stream().mapToInt(hunk -> hunk.lines().size()).sum();
      chars +=
          page.getLast().hunks().stream()
              .flatMap(hunk -> hunk.lines().stream())
              .mapToInt(String::length)
              .sum();
    }
    return page;
  }

  private FileDiff of(Changeset changeset, Changeset.Change change) throws IOException {
    TreeEntry entry = change.entry();
    Sid before = sidBefore(changeset, change).orElse(null);
    StoredRevision old = before == null ? null : revision(new RevisionId(entry.history(), before));
    StoredRevision next =
        change.kind() == Changeset.Kind.DELETE ? null : revision(entry.revision());
    List<StoredRevision> both = Stream.of(old, next).filter(Objects::nonNull).toList();
    if (old != null && next != null && old.sha256().equals(next.sha256())) {
      return new FileDiff(change, before, List.of(), null);
    }
    if (both.stream().anyMatch(revision -> !revision.text() || revision.size() > LARGEST_FILE)) {
      return new FileDiff(
          change,
          before,
          List.of(),
          both.stream().anyMatch(revision -> revision.size() > LARGEST_FILE)
              ? "the file is too large to show"
              : "the file is binary");
    }
    RequestMemory.use(MEMORY_PER_BYTE * both.stream().mapToLong(StoredRevision::size).sum());
    List<TextDiff.Hunk> hunks = TextDiff.between(text(old), text(next)).hunks(CONTEXT);
    if (hunks.stream().mapToInt(hunk -> hunk.lines().size()).sum() > LINES_PER_FILE) {
      return new FileDiff(
          change,
          before,
          List.of(),
          "the difference is over " + LINES_PER_FILE + " lines; compare it in a workspace");
    }
    return new FileDiff(
        change,
        before,
        hunks.stream()
            .map(
                hunk ->
                    new FileDiff.Hunk(
                        hunk.range().oldFrom() + 1,
                        hunk.range().newFrom() + 1,
                        hunk.lines().stream().map(ChangesetDiffs::shown).toList()))
            .toList(),
        null);
  }

  private Optional<Sid> sidBefore(Changeset changeset, Changeset.Change change) {
    TreeEntry entry = change.entry();
    return switch (change.kind()) {
      case ADD -> Optional.empty();
      case DELETE, RULES -> Optional.of(entry.sid());
      case EDIT, MOVE ->
          database
              .read(
                  sql ->
                      new ProjectTables(sql, project)
                          .tree(changeset.branch(), changeset.number() - 1)
                          .ofHistory(entry.history()))
              .map(TreeEntry::sid);
      case ASIDE ->
          new RevisionGraph(database, project, entry.history(), lease)
              .find(entry.sid())
              .map(Revision::parent);
    };
  }

  private StoredRevision revision(RevisionId id) {
    return database.read(sql -> new ProjectTables(sql, project).requireRevision(id));
  }

  private Text text(@Nullable StoredRevision revision) throws IOException {
    return revision == null ? new Text(new byte[0]) : Contents.text(revision, lease);
  }

  private static String shown(byte[] line) {
    String text = SavedText.ofStored(line).replaceFirst("\r?\n\\z", "");
    return text.codePointCount(0, text.length()) > LONGEST_LINE
        ? text.substring(0, text.offsetByCodePoints(0, LONGEST_LINE)) + "\u2026"
        : text;
  }
}
