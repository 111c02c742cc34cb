package weft.sccs.comb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import weft.files.Sha256;
import weft.files.ShellWords;
import weft.model.Sid;
import weft.sccs.Fingerprint;
import weft.sccs.SFile;
import weft.sccs.comb.CombPlan.Step;
import weft.sccs.format.Delta;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;

/**
 * The script that {@code comb} prints, as byte strings: a fixed start, a call for each s-file, and
 * a fixed end. An s-file's name is the only text of the user's in it; the script copies comments,
 * flags, users and description from the s-file itself.
 */
public final class CombScript {
  public static final String END = "exit $status\n";

  private CombScript() {}

  /** Which revisions of a history to keep; see {@link KeptRevisions}. */
  public interface Choice {
    List<Delta> of(SFile file) throws SccsException;
  }

  public static String start() throws IOException {
    try (InputStream in = requireNonNull(CombScript.class.getResourceAsStream("comb.sh"))) {
      return new String(in.readAllBytes(), ISO_8859_1);
    }
  }

  /** With {@code measureOnly}, the script reports the saving and leaves the s-file alone. */
  public static String call(
      HistoryFile history, Choice choice, boolean byRelease, boolean measureOnly)
      throws IOException {
    SFile file = history.read();
    // Before the fingerprints, which fail if the file has been replaced since its header was read.
    String digest = Sha256.of(history.path());
    Map<Sid, Fingerprint> fingerprints = file.fingerprints();
    List<Delta> kept = KeptRevisions.withSupport(file, choice.of(file));
    if (kept.isEmpty() || kept.size() > Short.MAX_VALUE) {
      throw new SccsException("cb1", "comb keeps 1 to 32,767 revisions, not " + kept.size());
    }
    StringBuilder call = new StringBuilder("\n");
    call.append(measureOnly ? "comb_file measure " : "comb_file replace ")
        .append(ShellWords.quote(history.name()))
        .append(needsEncoding(file, kept) ? " encoded " : " text ")
        .append(digest)
        .append(" <<'PLAN'\n");
    List<Step> steps = CombPlan.of(file, kept, byRelease);
    for (Step step : steps) {
      Delta delta = step.delta();
      call.append(
              String.join(
                  " ",
                  delta.sid().toString(),
                  String.valueOf(delta.serial()),
                  String.valueOf(step.parent()),
                  step.parent() == 0 ? "-" : steps.get(step.parent() - 1).scratchSid().toString(),
                  requireNonNull(fingerprints.get(delta.sid())).sha256()))
          .append('\n');
    }
    return call.append("PLAN\n[ $? -eq 0 ] || status=1\n").toString();
  }

  /** The bodies of v6 and BitKeeper can hold what a classic delta cannot put in a text body. */
  private static boolean needsEncoding(SFile file, List<Delta> kept) throws IOException {
    if (file.isEncoded()) {
      return true;
    }
    TextCheck body = new TextCheck();
    file.copyBody(body);
    if (!body.beyondClassicWeave) {
      return false;
    }
    for (Delta delta : kept) {
      TextCheck content = new TextCheck();
      file.extract(delta, content);
      if (content.beyondText || content.last != '\n') {
        return true;
      }
    }
    return false;
  }

  private static final class TextCheck extends OutputStream {
    private int last = '\n';
    private boolean inControlLine;
    private boolean beyondText;
    private boolean beyondClassicWeave;

    @Override
    public void write(int b) {
      beyondClassicWeave |= b == 0 || (inControlLine && last != '\n' && (b == 1 || b == 'N'));
      inControlLine = last == '\n' ? b == 1 : inControlLine;
      beyondText |= b == 0 || inControlLine;
      last = b;
    }
  }
}
