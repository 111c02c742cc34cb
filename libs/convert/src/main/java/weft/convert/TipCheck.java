package weft.convert;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.model.WindowsNames;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/**
 * Compares the newest files of a conversion's branches with the source, and then with the server.
 */
public final class TipCheck {
  private final Conversion project;

  /** How many files each compared branch has. */
  private final Map<RefName, Long> sizes = new LinkedHashMap<>();

  /** Refuses unless the trunk, and each branch that has changed, is as the source has it. */
  public TipCheck(Conversion project, SourceHistory source, Remarks remarks, Scratch scratch)
      throws IOException {
    this.project = project;
    ScratchMap<String> spellings = scratch.map(String.class);
    for (RefName branch : source.liveBranches()) {
      if ((branch.equals(RefName.TRUNK) || project.hasChanged(branch))
          && !project.wasChangedInWeft(branch)) {
        Point tip = project.tipOf(branch);
        AtomicLong inSource = new AtomicLong();
        source.forEachFile(
            branch,
            (path, mode, sha256) -> {
              inSource.incrementAndGet();
              if (!holds(tip, path, mode, sha256)) {
                throw differs(branch, path.value());
              }
              noteName(path, branch, spellings, remarks);
            });
        AtomicLong converted = new AtomicLong();
        project.files().forEach(tip, "", _ -> converted.incrementAndGet());
        if (converted.get() != inSource.get()) {
          throw differs(branch, "the number of files");
        }
        sizes.put(branch, inSource.get());
      }
    }
  }

  /**
   * {@code stored} lists a point's files from the server. Returns how many branches it compared.
   */
  public int requireStored(Function<Point, Iterable<TreeEntry>> stored) {
    sizes.forEach(
        (branch, size) -> {
          Point tip = project.tipOf(branch);
          long matching = 0;
          long all = 0;
          for (TreeEntry entry : stored.apply(tip)) {
            all++;
            matching += holds(tip, entry.path(), entry.mode(), entry.sha256()) ? 1 : 0;
          }
          if (matching != size || all != size) {
            throw Problem.Kind.INTERNAL.because(
                "the server's " + branch + " does not have the files of the source",
                "do not use this project; this is a fault in Weft, so please report it");
          }
        });
    return sizes.size();
  }

  private boolean holds(Point tip, ProjectPath path, Mode mode, String sha256) {
    TreeEntry entry = project.files().at(tip, path.value());
    return entry != null && entry.mode() == mode && entry.sha256().equals(sha256);
  }

  private static void noteName(
      ProjectPath path, RefName branch, ScratchMap<String> spellings, Remarks remarks) {
    WindowsNames.fault(path)
        .ifPresent(
            cause ->
                remarks.note(
                    path.value(), cause + ", so workspaces there lack it until it is renamed"));
    String key = Keys.of(branch, path.folded());
    if (!spellings.add(key, path.value())) {
      remarks.note(
          path.value(),
          "its name clashes with "
              + spellings.get(key)
              + " on Windows and macOS, whose workspaces get only one of them until one is renamed");
    }
  }

  private static ProblemException differs(RefName branch, String what) {
    return Problem.Kind.CONFLICT.because(
        "the project's " + branch + " would differ from the source in " + what,
        "nothing was imported; an earlier import may have had another source, or only a part of it, so import under another name");
  }
}
