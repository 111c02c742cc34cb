package weft.history.revisions;

import jakarta.ws.rs.DELETE;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.SavedText;
import weft.history.objects.Lease;
import weft.history.projects.Contents;
import weft.history.projects.ProjectReader;
import weft.history.projects.StoredRevision;
import weft.model.Changeset;
import weft.model.RevisionId;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.history.FileDiff;
import weft.protocol.history.Revision;
import weft.sccs.diff.Text;
import weft.sccs.diff.TextDiff;
import weft.service.http.Parameters;
import weft.service.http.RequestMemory;

/** Files' differences, cut to what a page can show. */
public final class FileDiffs {
  private static final int CONTEXT = 3;
  private static final int LARGEST_FILE = 4 << 20;
  private static final int LINES_PER_FILE = 5000;
  private static final int LINES_PER_PAGE = 10_000;
  private static final int LONGEST_LINE = 2000;
  private static final int CHARS_PER_PAGE = 1 << 20;

  /** Two texts that are as large as they may be, their diff, and the page. */
  private static final int MEMORY_PER_BYTE = 20;

  private final ProjectReader reader;
  private final Lease lease;

  /** A change, and the file as it was before. */
  public record Pair(Changeset.Change change, @Nullable TreeEntry old) {}

  public FileDiffs(ProjectReader reader, Lease lease) {
    this.reader = reader;
    this.lease = lease;
  }

  public <T> List<FileDiff> page(List<T> files, int skip, int limit, Function<T, Pair> pair)
      throws IOException {
    if (skip < 0) {
      throw Problem.Kind.INVALID.because("skip must be 0 or more");
    }
    int most = Parameters.pageSize(limit);
    RequestMemory.keep(RequestMemory.SLOW_QUERY);
    List<FileDiff> page = new ArrayList<>();
    int lines = 0;
    long chars = 0;
    for (int at = skip;
        at < files.size() && page.size() < most && lines < LINES_PER_PAGE && chars < CHARS_PER_PAGE;
        at++) {
      page.add(of(pair.apply(files.get(at))));
      lines += page.getLast().hunks().stream().mapToInt(hunk -> hunk.lines().size()).sum();
      chars +=
          page.getLast().hunks().stream()
              .flatMap(hunk -> hunk.lines().stream())
              .mapToInt(String::length)
              .sum();
    }
    return page;
  }

  Pair inChangeset(Changeset changeset, Changeset.Change change) {
    TreeEntry entry = change.entry();
    Optional<TreeEntry> old =
        switch (change.kind()) {
          case ADD -> Optional.empty();
          case DELETE, RULES, PURGE -> Optional.of(entry);
          case EDIT, MOVE ->
              reader.read(
                  tables ->
                      tables
                          .tree(changeset.branch(), changeset.number() - 1)
                          .ofHistory(entry.history()));
          case ASIDE ->
              new RevisionGraph(reader, entry.history(), lease)
                  .find(entry.sid())
                  .map(Revision::parent)
                  .map(
                      parent ->
                          revision(new RevisionId(entry.history(), parent))
                              .at(entry.path(), entry.mode()));
        };
    return new Pair(change, old.orElse(null));
  }

  private FileDiff of(Pair pair) throws IOException {
    Changeset.Change change = pair.change;
    StoredRevision old = pair.old == null ? null : revision(pair.old.revision());
    StoredRevision next =
        change.kind() == Changeset.Kind.DELETE ? null : revision(change.entry().revision());
    List<StoredRevision> both = Stream.of(old, next).filter(Objects::nonNull).toList();
    List<String> notes = new ArrayList<>();
    if (pair.old != null && pair.old.mode() != change.entry().mode()) {
      notes.add(UnseenChanges.ofMode(pair.old.mode(), change.entry().mode()));
    }
    if (old != null && next != null && old.sha256().equals(next.sha256())) {
      return FileDiff.of(change, pair.old, List.of(), notes, null);
    }
    if (both.stream().anyMatch(revision -> !revision.text() || revision.size() > LARGEST_FILE)) {
      return FileDiff.of(
          change,
          pair.old,
          List.of(),
          notes,
          both.stream().anyMatch(revision -> revision.size() > LARGEST_FILE)
              ? "the file is too large to show"
              : "the file is binary");
    }
    RequestMemory.use(MEMORY_PER_BYTE * both.stream().mapToLong(StoredRevision::size).sum());
    List<TextDiff.Hunk> hunks = TextDiff.between(text(old), text(next)).hunks(CONTEXT);
    notes.addAll(UnseenChanges.in(hunks, LONGEST_LINE));
    if (hunks.stream().mapToInt(hunk -> hunk.lines().size()).sum() > LINES_PER_FILE) {
      return FileDiff.of(
          change,
          pair.old,
          List.of(),
          notes,
          "the difference is over " + LINES_PER_FILE + " lines; compare it in a workspace");
    }
    return FileDiff.of(
        change,
        pair.old,
        hunks.stream()
            .map(
                hunk ->
                    new FileDiff.Hunk(
                        hunk.range().oldFrom() + 1,
                        hunk.range().newFrom() + 1,
                        hunk.lines().stream().map(FileDiffs::shown).toList()))
            .toList(),
        notes,
        null);
  }

  private StoredRevision revision(RevisionId id) {
    return reader.read(tables -> tables.requireRevision(id));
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
