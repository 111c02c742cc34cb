package weft.cli.context;

import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.workspace.Notice;
import weft.workspace.state.WorkspaceReason;

/**
 * Words the way out of each typed cause as a command. A {@code %s} stands for one of its subjects.
 */
public final class Hints {
  private Hints() {}

  /** A reason from a later server is not known here, so its own hint is given. */
  public static @Nullable String of(Problem problem) {
    for (ServerReason reason : ServerReason.values()) {
      if (problem.is(reason)) {
        return filled(of(reason), problem.subjects());
      }
    }
    for (WorkspaceReason reason : WorkspaceReason.values()) {
      if (problem.is(reason)) {
        return filled(of(reason), problem.subjects());
      }
    }
    return problem.hint();
  }

  public static @Nullable String of(Notice notice) {
    return notice.reason() == null ? null : of(notice.reason());
  }

  private static String filled(String words, List<String> subjects) {
    Iterator<String> next = subjects.iterator();
    return Pattern.compile("%s")
        .matcher(words)
        .replaceAll(_ -> Matcher.quoteReplacement(next.hasNext() ? next.next() : "..."));
  }

  private static String of(ServerReason reason) {
    return switch (reason) {
      case ARCHIVE_UNFINISHED -> "let it finish, or run `weft archive cancel %s` first";
      case NO_SUCH_AGENT -> "`weft agents` lists them";
      case NO_SUCH_ARCHIVE -> "`weft archive list` shows them";
      case NO_SUCH_DISC -> "`weft archive discs` lists them";
      case DISC_RETIRED -> "`weft restore` still reads it";
      case ARCHIVE_ENDED -> "`weft archive run --again` makes a new one";
      case ARCHIVE_SHARED -> "`weft archive run PROJECT` gives a failed archive more attempts";
      case NO_SUCH_TAG -> "`weft tag` lists them";
      case NO_SUCH_PLAN -> "`weft plan list` shows them";
      case DEFAULT_PLAN -> "`weft plan set default --schedule off` stops it";
      case TOKEN_UNKNOWN ->
          "give a current one to `weft login` or in WEFT_TOKEN; the API takes it as Authorization: Bearer";
      case USER_EXISTS ->
          "choose another name; for a new token, run `weft token create --user NAME`";
      case USER_DISABLED -> "run `weft user enable %s` first";
      case TOO_MANY_TOKENS -> "revoke some with `weft token revoke`";
      case NO_SUCH_TOKEN -> "`weft token list` shows the ids";
      case NO_SUCH_GRANT -> "`weft user list` shows who has which";
      case NO_SUCH_STASH -> "`weft stash list` shows them";
      case PROJECT_CLOSED -> "an administrator can run `weft project close %s --reopen`";
      case NO_SUCH_DEAD_LETTER -> "`weft dead-letters list` shows them";
      case BASE_OUTDATED -> "nothing was committed; run `weft update`, and check in again";
      case STORAGE_FAULT -> "try again; an operator can run `weft doctor`";
      case CHUNKS_MISSING -> "nothing was committed; run the same command again";
      case NO_SUCH_FILE ->
          "check the path; a new file needs `weft add` and a check-in, and a deleted one an earlier changeset";
      case NO_SUCH_REVISION -> "`weft log` on the file lists its SIDs";
      case BEFORE_FIRST_CHANGESET -> "`weft log` shows the changesets' times";
      case NO_SUCH_REF -> "`weft branch` and `weft tag` list them";
      case TAG_IS_NO_BRANCH -> "`weft branch NAME --at %s` starts a branch there";
      case NO_SUCH_PROJECT -> "check the name, or create it with `weft import DIR %s`";
      case NOT_TEXT -> "`weft log` shows who changed it";
      case CHANGED_ON_OTHER_BRANCH ->
          "get that change first, with `weft merge %s` or `weft pick %s`; or run `weft diverge PATH` if the file is to differ between the branches for good";
      case BRANCH_CLOSED -> "`weft branch --reopen %s` opens it again";
      case BRANCH_PROTECTED ->
          "work on a branch of your own, as with `weft branch NAME`, and ask an administrator to merge it";
      case MR_NEEDED -> "give one with `weft checkin --mr MR`";
      case LOCK_HELD ->
          "ask the holder for it, wait with `weft edit --wait PATH`, or run `weft edit --take PATH --reason TEXT`";
      case NOT_A_BACKUP -> "give what `weft backup save` wrote";
      case CERTIFICATE_CHANGED ->
          "someone may be posing as the server; if its operator confirms that fingerprint, run `weft login %s --fingerprint SHA256`";
      case UNREACHABLE -> "try again once it is running; `weft up` starts the embedded stack";
      case ROLE_NEEDED_ON_ALL -> "ask an administrator to run `weft user grant %s %s`";
      case ROLE_NEEDED -> "ask an administrator to run `weft user grant %s %s --project %s`";
      case USER_NOT_LISTED ->
          "an administrator can change that with `weft rules PATH --add-user %s`";
      case RELEASE_CLOSED ->
          "an administrator can change that with `weft rules PATH --unlock %s`, `--ceiling`, or `--floor %s`";
    };
  }

  public static String of(WorkspaceReason reason) {
    return switch (reason) {
      case LOCK_HELD_ELSEWHERE ->
          "nothing was changed; ask for it, or run `weft edit --take PATH --reason TEXT` first";
      case EDIT_OUTDATED ->
          "no lock was taken; run `weft update`, which keeps your changes, and try again";
      case SERVER_SET_BACK ->
          "your files are untouched; `weft update` keeps them, and offers what the server lost for check-in. Tell its operator, who may have missed a later disc";
      case BRANCH_LOST ->
          "make it again with `weft branch %s --at WHERE`, where WHERE is the changeset or tag that it started from, and run `weft update`; your files are untouched";
      case WORKSPACE_EXISTS -> "give a new directory, or switch this one with `weft update --at`";
      case NO_WORKSPACE -> "make one with `weft checkout PROJECT DIR`, and run this inside it";
      case NOT_TRACKED ->
          "check the path; `weft add` stages a new file, and `weft update` fetches other people's";
      case IN_NEITHER_VERSION -> "check the path";
      case REMOVED_HERE -> "`weft revert` on it brings it back";
      case NOT_AT_TIP ->
          "to work from here, run `weft branch NAME` and `weft update --at NAME`; `weft update --at %s` goes to the tip";
      case UNCOMMITTED_CHANGES -> "run `weft checkin`, `weft stash` or `weft revert` before you %s";
      case IGNORED -> "`weft add --force` adds it all the same";
      case TRACKED_ALREADY -> "to change it, run `weft edit` on it";
      case MOVED_FILE_MISSING -> "`weft update` brings it back";
      case NOTHING_TO_CHECK_IN -> "`weft add` stages a new file, and `weft unedit` frees a lock";
      case MERGE_INCOMPLETE -> "run `weft checkin` without paths";
      case OPEN_FILE_MISSING ->
          "put the file back, delete it with `weft rm`, or give it up with `weft revert`";
      case MERGE_OF_OWN_BRANCH ->
          "merge in a workspace of the branch that is to receive the changes; `weft update --at BRANCH` switches";
      case NO_SUCH_SID -> "`weft log --all %s` lists them";
      case NO_PARENT -> "`weft cat -r %s` prints it";
      case NO_CONFLICTS -> "`weft status` lists the conflicts";
      case NO_SUCH_CONFLICT -> "nothing was resolved; `weft status` lists the conflicts";
      case LOCKS_BEFORE_SWITCH -> "run `weft unedit` on it before you switch";
      case UNRESOLVED_CONFLICTS ->
          "edit the markers out of a text; for the rest, run `weft resolve --mine PATH` or `--theirs`, or mend the file and run `weft resolve PATH`";
      case LOCK_TAKEN -> "your work is kept; `weft update` merges it with what they check in";
      case LOCK_LOST -> "your work is kept; `weft update` merges it with what others check in";
      case CHECKOUT_UNFINISHED -> "`weft update` finishes it";
      case CHANGED_DURING_UPDATE -> "run `weft update` again";
      case WORK_LOST_BY_SERVER ->
          "`weft status` lists what the server lost, and `weft checkin` sends it again";
    };
  }
}
