package weft.archive.changelog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.FolderScope;
import weft.protocol.Limits;
import weft.protocol.archive.ChangelogEntry;
import weft.scratch.Sequences;
import weft.service.http.RequestMemory;

/** The changelog as a user sees it who reads only some folders. */
record FolderChangelog(ChangelogStore store, ProjectName project, FolderScope readable) {
  private static final int PAGE = 200;

  /** Newest first. A search finds only what the user is shown. */
  List<ChangelogEntry> page(String search, long before, int limit) {
    RequestMemory.keep(RequestMemory.SLOW_QUERY);
    List<ChangelogEntry> page = new ArrayList<>();
    int size = 0;
    for (ChangelogEntry whole : entries(search, before)) {
      ChangelogEntry entry = shown(whole);
      if (entry.fileCount() > 0 && ChangelogStore.matches(entry, search)) {
        page.add(entry);
        size += entry.files().size() + entry.comment().length() / 100;
        if (page.size() == limit || size >= Limits.CHANGES) {
          break;
        }
      }
    }
    return page;
  }

  void write(long last, OutputStream stream) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    for (ChangelogEntry whole : entries("", last + 1)) {
      ChangelogEntry entry = shown(whole);
      if (entry.fileCount() > 0) {
        Changelog.append(out, entry, () -> files(whole).iterator());
      }
    }
    out.flush();
  }

  private Iterable<ChangelogEntry> entries(String search, long before) {
    return Sequences.paged(
        last -> store.page(project, search, last == null ? before : last.changeset(), PAGE));
  }

  /** What was said of a changeset may name any of its files, so it is shown only with them all. */
  private ChangelogEntry shown(ChangelogEntry whole) {
    List<ChangelogEntry.Revision> listed = files(whole).limit(Limits.CHANGES).toList();
    int more = listed.size() < Limits.CHANGES ? 0 : (int) files(whole).count() - listed.size();
    boolean all =
        Sequences.stream(store.filesOf(project, whole))
            .allMatch(
                file ->
                    readable.holds(file.path())
                        && (file.from() == null || readable.holds(file.from())));
    return new ChangelogEntry(
        whole.changeset(),
        whole.branch(),
        whole.author(),
        whole.time(),
        all ? whole.comment() : "",
        whole.link(),
        all ? whole.mrs() : List.of(),
        listed,
        more == 0 ? null : more);
  }

  /** A file that moves into the folders is added, and one that moves out is deleted. */
  private Stream<ChangelogEntry.Revision> files(ChangelogEntry whole) {
    return Sequences.stream(store.filesOf(project, whole))
        .filter(
            file ->
                readable.holds(file.path()) || (file.from() != null && readable.holds(file.from())))
        .map(
            file ->
                file.from() == null || (readable.holds(file.from()) && readable.holds(file.path()))
                    ? file
                    : readable.holds(file.path())
                        ? new ChangelogEntry.Revision(
                            file.path(), file.sid(), Changeset.Kind.ADD, null)
                        : new ChangelogEntry.Revision(
                            file.from(), file.sid(), Changeset.Kind.DELETE, null));
  }
}
