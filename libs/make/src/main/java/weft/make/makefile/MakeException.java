package weft.make.makefile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import weft.files.IoErrors;

/** A fault that the user can mend: its cause, and the way out. */
public final class MakeException extends IOException {
  private static final long serialVersionUID = 1;

  private final String hint;

  public MakeException(String cause, String hint) {
    super(cause);
    this.hint = hint;
  }

  public MakeException(Location where, String cause, String hint) {
    this(where.line() == 0 ? cause : where + ": " + cause, hint);
  }

  /** The lines that tell the user of any failure. */
  public static String report(IOException failure) {
    if (failure instanceof MakeException known) {
      return "dmake: "
          + known.getMessage()
          + (known.hint.isEmpty() ? "\n" : "\nhint: " + known.hint + "\n");
    }
    return "dmake: " + new String(IoErrors.describe(failure).getBytes(UTF_8), ISO_8859_1) + "\n";
  }
}
