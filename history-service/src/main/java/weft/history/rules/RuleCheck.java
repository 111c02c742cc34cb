package weft.history.rules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import weft.history.projects.ProjectTables;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;
import weft.sccs.SFile;
import weft.sccs.format.SccsException;
import weft.sccs.local.Protection;

/** Holds one user's changes to the rules in the s-files. It never runs a program that one names. */
public final class RuleCheck {
  private final String user;
  private final Set<String> names = new HashSet<>();

  /** The user also answers to each old login that an import mapped to them. */
  public RuleCheck(ProjectTables tables, String user) {
    this.user = user;
    names.add(user);
    tables
        .logins()
        .forEach(
            (login, account) -> {
              if (account.equals(user)) {
                names.add(new String(login.getBytes(UTF_8), ISO_8859_1));
              }
            });
  }

  public void requireListed(ProjectPath path, SFile file) {
    if (!Protection.allows(file, names)) {
      throw refusal(
          path,
          "its user list does not allow " + user + " to change it",
          ServerReason.USER_NOT_LISTED,
          user);
    }
  }

  public static void requireOpen(ProjectPath path, SFile file, int release) {
    try {
      Protection.requireOpen(file, release);
    } catch (SccsException e) {
      throw refusal(
          path, String.valueOf(e.getMessage()), ServerReason.RELEASE_CLOSED, release, release + 1);
    }
  }

  public static void requireMrs(ProjectPath path, SFile file, List<String> mrs) {
    if (mrs.isEmpty() && file.flags().containsKey('v')) {
      throw Problem.Kind.FORBIDDEN.because(
          path + " cannot be changed without an MR number: its s-file has the v flag",
          ServerReason.MR_NEEDED);
    }
  }

  /** The release of the next trunk delta: a floor starts a new one. */
  public static int nextRelease(SFile file, int current) {
    return Math.max(current, Objects.requireNonNullElse(FileRulebook.of(file).floor(), 0));
  }

  private static ProblemException refusal(
      ProjectPath path, String cause, ServerReason reason, Object... subjects) {
    return Problem.Kind.FORBIDDEN.because(path + " cannot be changed: " + cause, reason, subjects);
  }
}
