package weft.archive.changelog;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import jakarta.ws.rs.DELETE;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import weft.archive.Histories;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Project;
import weft.sccs.changelog.ChangelogFormat;
import weft.scratch.Sequences;

/** Keeps the changelogs level with history-service, whatever events were lost or repeated. */
@Singleton
public final class Changelog {
  private static final int PAGE = 200;

  private final ChangelogStore store;
  private final Histories histories;
  private final Map<ProjectName, Object> turns = new ConcurrentHashMap<>();

  public Changelog(ChangelogStore store, Histories histories) {
    this.store = store;
    this.histories = histories;
  }

  void catchUpAll() {
    Set<Project> level = new HashSet<>(store.heads());
    histories.projects().stream()
        .filter(project -> !level.contains(project))
        .forEach(project -> catchUp(project.name()));
  }

  /** Returns the last changeset that the changelog now holds. */
  public long catchUp(ProjectName project) {
    Project theirs = histories.project(project);
    return store
        .head(project)
        .filter(theirs::equals)
        .map(Project::changeset)
        .orElseGet(
            () -> {
              // One at a time, or each waiting reader would fetch the same large changeset.
              synchronized (turns.computeIfAbsent(project, _ -> new Object())) {
                return extend(theirs);
              }
            });
  }

  private long extend(Project theirs) {
    ProjectName project = theirs.name();
    Project head =
        store
            .head(project)
            .filter(ours -> ours.equals(theirs) || isInHistory(ours))
            .orElseGet(() -> store.restart(project));
    while (head.changeset() < theirs.changeset()) {
      List<Changeset> page = histories.changesetsAfter(project, head.changeset(), PAGE);
      if (page.isEmpty()) {
        break;
      }
      for (Changeset changeset : page.stream().filter(Changeset::more).toList()) {
        try (Stream<Changeset.Change> all = histories.changes(project, changeset.number())) {
          store.addMoreFiles(project, changeset, all);
        }
      }
      store.append(head, page);
      head = store.head(project).orElseThrow();
    }
    return head.changeset();
  }

  /** Like {@link #catchUp}; but while history-service is down, what is here will do. */
  public long catchUpIfPossible(ProjectName project) {
    try {
      return catchUp(project);
    } catch (ProblemException e) {
      return store
          .head(project)
          .filter(_ -> e.is(Problem.Kind.UNAVAILABLE))
          .orElseThrow(() -> e)
          .changeset();
    }
  }

  /** Writes changesets {@code last} down to 1 as text, with times in UTC. */
  public void write(ProjectName project, long last, OutputStream stream) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    long next = last;
    while (next > 0) {
      List<ChangelogEntry> page = store.page(project, "", next + 1, PAGE);
      if (page.isEmpty() || page.getFirst().changeset() != next) {
        throw Problem.Kind.UNAVAILABLE.because(
            "the changelog of " + project + " does not hold changeset " + next + " yet",
            "try again");
      }
      for (ChangelogEntry entry : page) {
        append(out, entry, store.filesOf(project, entry));
      }
      next -= page.size();
    }
    out.flush();
  }

  static void append(Writer out, ChangelogEntry entry, Iterable<ChangelogEntry.Revision> files)
      throws IOException {
    ChangelogFormat.append(
        out,
        entry.time(),
        ZoneOffset.UTC,
        heading(entry),
        Sequences.map(files, file -> new ChangelogFormat.FileRevision(name(file), file.sid())),
        entry.comment());
  }

  /** For a project that no longer has this name. */
  public void forget(ProjectName project) {
    store.delete(project);
  }

  private boolean isInHistory(Project head) {
    return head.changeset() == 0 || histories.has(head.name(), head.changeset(), head.digest());
  }

  private static String heading(ChangelogEntry entry) {
    return entry.author()
        + (entry.branch().equals(RefName.TRUNK) ? "" : " on " + entry.branch())
        + (entry.link() == null ? "" : " (" + entry.linkInWords() + ")")
        + (entry.mrs().isEmpty() ? "" : " (MR " + String.join(", ", entry.mrs()) + ")");
  }

  private static String name(ChangelogEntry.Revision file) {
    return file.path()
        + switch (file.kind()) {
          case ADD, EDIT, ASIDE -> "";
          case MOVE -> " (moved from " + file.from() + ")";
          case DELETE -> " (deleted)";
          case RULES -> " (rules changed)";
          case PURGE -> " (purged)";
        };
  }
}
