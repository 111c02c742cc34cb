package weft.workspace.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.model.Changeset;
import weft.model.Sid;
import weft.protocol.history.ImportReport;
import weft.sccs.Fingerprint;
import weft.sccs.SFile;
import weft.sccs.tree.TreeLayout;

/** Looks for each revision that was sent in the project's changesets. */
final class ImportCheck {
  /** The histories that a path has ever named. */
  private final Map<String, Set<Long>> histories = new HashMap<>();

  private final Map<Long, Map<Sid, String>> digests = new HashMap<>();
  private final List<ImportReport.Note> mismatches;

  ImportCheck(RemoteProject project, List<ImportReport.Note> mismatches) {
    this.mismatches = mismatches;
    project
        .log(null)
        .flatMap(changeset -> changeset.changes().stream())
        .map(Changeset.Change::entry)
        .forEach(
            entry -> {
              histories
                  .computeIfAbsent(entry.path().value(), _ -> new HashSet<>())
                  .add(entry.history());
              digests
                  .computeIfAbsent(entry.history(), _ -> new HashMap<>())
                  .put(entry.sid(), entry.sha256());
            });
  }

  /**
   * Passes over the files that the import has {@code reported} as not taken. Returns how many
   * revisions it looked for.
   */
  long compare(ImportSource source, PackedFiles packed, Set<String> reported) throws IOException {
    long revisions = 0;
    for (Map.Entry<String, Path> file : source.files().entrySet()) {
      String location = file.getKey();
      if (reported.contains(location)) {
        continue;
      }
      Optional<Set<Long>> candidates =
          TreeLayout.pathOf(location)
              .map(this::historiesOf)
              .or(() -> TreeLayout.historyInAttic(location).map(Set::of));
      if (candidates.isPresent()) {
        List<ImportReport.Note> found = new ArrayList<>();
        int count = compareSFile(location, file.getValue(), candidates.get(), found);
        if (packed.isUntouched(location)) {
          revisions += count;
          mismatches.addAll(found);
        } else {
          source
              .notes()
              .add(
                  new ImportReport.Note(
                      location,
                      "it has changed since it was sent; importing again takes its new deltas"));
        }
      } else if (isPlain(source, location)) {
        revisions += comparePlain(location, packed.sha256(location));
      }
    }
    for (Map.Entry<String, String> link : source.links().entrySet()) {
      if (!reported.contains(link.getKey()) && isPlain(source, link.getKey())) {
        revisions += comparePlain(link.getKey(), Sha256.of(link.getValue().getBytes(UTF_8)));
      }
    }
    return revisions;
  }

  private int compareSFile(
      String location, Path file, Set<Long> candidates, List<ImportReport.Note> found) {
    try {
      Map<Sid, Fingerprint> revisions = SFile.read(file).fingerprints();
      if (!revisions.isEmpty()
          && candidates.stream()
              .map(history -> digests.getOrDefault(history, Map.of()))
              .noneMatch(
                  stored ->
                      revisions.entrySet().stream()
                          .allMatch(
                              revision ->
                                  revision
                                      .getValue()
                                      .sha256()
                                      .equals(stored.get(revision.getKey()))))) {
        found.add(new ImportReport.Note(location, "the project does not have all its revisions"));
      }
      return revisions.size();
    } catch (IOException e) {
      found.add(new ImportReport.Note(location, IoErrors.cause(e)));
      return 0;
    }
  }

  private int comparePlain(String path, String sha256) {
    if (historiesOf(path).stream()
        .noneMatch(history -> digests.getOrDefault(history, Map.of()).containsValue(sha256))) {
      mismatches.add(new ImportReport.Note(path, "the project does not have its content"));
    }
    return 1;
  }

  private Set<Long> historiesOf(String path) {
    return histories.getOrDefault(path, Set.of());
  }

  private static boolean isPlain(ImportSource source, String location) {
    return !TreeLayout.isInSccsFolder(location)
        && !source.files().containsKey(TreeLayout.sFileOf(location));
  }
}
