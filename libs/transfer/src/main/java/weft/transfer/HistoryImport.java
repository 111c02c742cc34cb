package weft.transfer;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import weft.chunks.ChunkSender;
import weft.chunks.Scan;
import weft.convert.Authors;
import weft.convert.Conversion;
import weft.convert.Point;
import weft.convert.ProjectStore;
import weft.convert.Remarks;
import weft.convert.SourceHistory;
import weft.convert.TipCheck;
import weft.files.FileRange;
import weft.files.TemporaryFolder;
import weft.model.Changeset;
import weft.model.TreeEntry;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.history.ImportReport;
import weft.protocol.history.Project;
import weft.scratch.Scratch;
import weft.scratch.Sequences;
import weft.workspace.client.RemoteProject;

/**
 * Imports another system's history: converts it here, sends it as an s-file tree, and checks it.
 */
public final class HistoryImport {
  private HistoryImport() {}

  /** Opens the history. {@code workFolder} is for its temporary files. */
  public interface Source {
    SourceHistory open(Path workFolder, Remarks remarks, Scratch scratch) throws IOException;
  }

  /** {@code repeat} if the project is there already. */
  public record Options(Authors authors, boolean repeat, boolean dryRun) {}

  /**
   * What came of it. It can be read until its scratch space is closed.
   *
   * @param trunk what the source calls the branch that is the trunk
   * @param compared how many branches' newest files were read back and compared
   */
  public record Result(Conversion.Totals totals, String trunk, Remarks remarks, int compared) {}

  /** {@code steps} is told what is being done. */
  public static Result run(
      Source source,
      RemoteProject project,
      Options options,
      Scratch scratch,
      Consumer<String> steps)
      throws IOException {
    Project earlier =
        options.repeat ? project.head() : new Project(project.name(), 0, Changeset.NO_PARENT);
    if (!options.dryRun) {
      // A user who may not import learns that before the long work. Chunks need the session too.
      project.history().beginImport(project.name(), options.repeat);
    }
    Remarks remarks = new Remarks(scratch);
    steps.accept("Reading");
    try (TemporaryFolder work = new TemporaryFolder("weft-import-");
        SourceHistory history = source.open(work.path(), remarks, scratch)) {
      steps.accept("Converting");
      Conversion conversion =
          new Conversion(
              earlier,
              options.repeat ? project.logUpTo(earlier.changeset(), scratch) : List.of(),
              options.authors,
              remarks,
              scratch);
      history.convert(conversion);
      TipCheck tips = new TipCheck(conversion, history, remarks, scratch);
      int compared = 0;
      if (!options.dryRun) {
        if (conversion.totals().changesets() > 0) {
          steps.accept("Writing s-files");
          Path tree = Files.createDirectory(work.path().resolve("tree"));
          conversion.writeTree(tree, history, storeOf(project), scratch);
          steps.accept("Sending and checking");
          send(tree, project, conversion, options.repeat, scratch);
        }
        steps.accept("Comparing");
        compared =
            tips.requireStored(
                point ->
                    Sequences.paged(
                        last ->
                            project
                                .treePage(
                                    point.branch() + "@" + point.changeset(),
                                    last == null ? null : last.path(),
                                    Limits.TREE_PAGE)
                                .entries()));
      }
      return new Result(
          conversion.totals(), conversion.trunkName().orElseThrow(), remarks, compared);
    }
  }

  /** The server extracts each revision, and compares it with the source's digest in the log. */
  private static void send(
      Path tree, RemoteProject project, Conversion conversion, boolean repeat, Scratch scratch)
      throws IOException {
    ImportReport report =
        TreeImport.run(
                tree,
                project,
                new TreeImport.Options(ZoneOffset.UTC, Map.of(), repeat, false),
                scratch)
            .report();
    if (!report.project().equals(conversion.head())
        || report.revisions() != conversion.totals().revisions()) {
      throw Problem.Kind.INTERNAL.because(
          "the server has not made the changesets that were sent",
          "do not use this project; this is a fault in Weft, so please report it");
    }
  }

  private static ProjectStore storeOf(RemoteProject project) {
    return new ProjectStore() {
      @Override
      public void fetchSFile(TreeEntry revision, Point at, OutputStream out) throws IOException {
        project.sfile(revision.path(), at.branch() + "@" + at.changeset(), revision.sid(), out);
      }

      @Override
      public void addLarge(Path content, @Nullable String like) throws IOException {
        try (FileChannel file = FileChannel.open(content)) {
          ChunkSender.send(
              file, Scan.of(new FileRange(file, 0, file.size())), project.chunks().store(like));
        }
      }
    };
  }
}
