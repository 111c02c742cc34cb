package weft.sccs.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import weft.files.IoErrors;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.edit.RevisionSums;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.format.Delta;
import weft.sccs.format.Oddity;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;

/** What {@code val} expects of each file, beyond that it is sound. */
public record Validation(
    Optional<String> module, Optional<String> type, Optional<String> sid, boolean sums) {
  /** The bits of val's exit status, from the lowest. */
  public enum Fault {
    MODULE(1),
    TYPE(2),
    NO_SUCH_SID(4),
    BAD_SID(8),
    UNREADABLE(16),
    DAMAGED(32),
    BAD_OPTION(64),
    NO_FILE(128);

    private final int bit;

    Fault(int bit) {
      this.bit = bit;
    }

    public int bit() {
      return bit;
    }
  }

  /** One way in which a file is not as expected. */
  public record Finding(Fault fault, String text) {}

  /** Oddities do not make a file fail. */
  public record Verdict(List<Finding> findings, List<Oddity> oddities) {}

  /** The format that a file's first line names, whatever follows it. */
  public static Optional<String> version(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(4), ISO_8859_1);
      return start.equals("\1hV6")
          ? Optional.of("V6")
          : start.matches("\1[hH]\\d\\d") ? Optional.of("V4") : Optional.empty();
    }
  }

  public Verdict of(Path directory, String name) {
    List<Finding> findings = new ArrayList<>();
    List<Oddity> oddities = List.of();
    Optional<Sid> wanted = wantedSid(findings);
    try {
      HistoryFile history = HistoryFile.named(directory, name);
      SFile file = history.read();
      oddities = file.oddities();
      for (Delta delta : sums ? file.revisions() : List.<Delta>of()) {
        try {
          RevisionSums.require(file, delta);
        } catch (SccsException e) {
          findings.add(new Finding(Fault.DAMAGED, "corrupted SCCS file: " + cause(e)));
        }
      }
      wanted.ifPresent(it -> requireRevision(file, it, findings));
      compare(Fault.TYPE, "%Y%, -y", type, file.flags().getOrDefault('t', ""), findings);
      compare(Fault.MODULE, "%M%, -m", module, FlagText.module(history, file), findings);
    } catch (DamagedSFileException e) {
      findings.add(new Finding(Fault.DAMAGED, "corrupted SCCS file: " + cause(e)));
    } catch (IOException e) {
      findings.add(new Finding(Fault.UNREADABLE, cause(e)));
    }
    return new Verdict(findings, oddities);
  }

  private Optional<Sid> wantedSid(List<Finding> findings) {
    try {
      return sid.isEmpty() ? Optional.empty() : Optional.of(DeltaRange.wholeSid(sid.get()));
    } catch (SccsException e) {
      findings.add(new Finding(Fault.BAD_SID, cause(e)));
      return Optional.empty();
    }
  }

  private static void requireRevision(SFile file, Sid sid, List<Finding> findings) {
    if (file.revision(sid).isEmpty()) {
      findings.add(
          sid.level() == 0
              ? new Finding(Fault.BAD_SID, "the SID " + sid + " is invalid")
              : new Finding(Fault.NO_SUCH_SID, "the SID " + sid + " does not exist"));
    }
  }

  private static void compare(
      Fault fault, String what, Optional<String> wanted, String actual, List<Finding> findings) {
    if (wanted.isPresent() && !wanted.get().equals(actual)) {
      findings.add(new Finding(fault, what + " mismatch: the file has \"" + actual + "\""));
    }
  }

  private static String cause(IOException failure) {
    return failure instanceof SccsException
        ? String.valueOf(failure.getMessage())
        : new String(IoErrors.cause(failure).getBytes(UTF_8), ISO_8859_1);
  }
}
