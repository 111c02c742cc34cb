package weft.protocol;

/** The reasons that a call to a server can fail for. Their names are part of the API. */
public enum ServerReason implements Reason {
  ARCHIVE_UNFINISHED("let it finish, or cancel it first"),
  NO_SUCH_AGENT("check the name in the list of agents"),
  NO_SUCH_ARCHIVE("check the id in the list of archives"),
  NO_SUCH_DISC("check the name in the list of discs"),
  DISC_RETIRED("it can still be restored from"),
  ARCHIVE_ENDED("ask for a new archive, with again=true"),
  ARCHIVE_SHARED("archiving one of its projects gives a failed archive more attempts"),
  NO_SUCH_TAG("check the name in the list of tags"),
  NO_SUCH_PLAN("check the name in the list of plans"),
  DEFAULT_PLAN("turn its schedule off to stop it"),
  TOKEN_UNKNOWN("send a current token as Authorization: Bearer"),
  USER_EXISTS("choose another name, or issue that user a new token"),
  USER_DISABLED("enable the user first"),
  TOO_MANY_TOKENS("revoke some"),
  NO_SUCH_TOKEN("check the id in the list of the user's tokens"),
  NO_SUCH_GRANT("the list of users shows who has which"),
  NO_SUCH_STASH("check the number in the list of stashes"),
  PROJECT_CLOSED("an administrator can reopen it"),
  NO_SUCH_DEAD_LETTER("check the id in the list of dead letters"),
  BASE_OUTDATED("nothing was committed; start from the newest revisions, and check in again"),
  STORAGE_FAULT("try again; an operator can have the deployment checked"),
  CHUNKS_MISSING("nothing was committed; send the missing chunks, and try again"),
  NO_SUCH_FILE(
      "check the path; a new file needs a check-in, and a deleted one an earlier changeset"),
  NO_SUCH_REVISION("the file's history lists its SIDs"),
  BEFORE_FIRST_CHANGESET("the project's history shows the changesets' times"),
  NO_SUCH_REF("check the name in the list of branches and tags"),
  TAG_IS_NO_BRANCH("start a branch there"),
  NO_SUCH_PROJECT("check the name, or create the project by an import"),
  NOT_TEXT("the file's history shows who changed it"),
  CHANGED_ON_OTHER_BRANCH("merge %s or pick changeset %s first; or state that the file diverges"),
  BRANCH_CLOSED("reopen %s, or work on another branch"),
  BRANCH_PROTECTED("work on a branch of your own, and ask an administrator to merge it"),
  MR_NEEDED("give one with the check-in"),
  LOCK_HELD("ask the holder for it, wait, or take it with a reason"),
  NOT_A_BACKUP("give a part of a backup as it was saved"),
  CERTIFICATE_CHANGED(
      "someone may be posing as the server; if its operator confirms that fingerprint, trust that one instead"),
  UNREACHABLE("try again once it is running"),
  ROLE_NEEDED_ON_ALL("ask an administrator for that role"),
  ROLE_NEEDED("ask an administrator for that role"),
  USER_NOT_LISTED("an administrator can add the user to the file's rules"),
  RELEASE_CLOSED("an administrator can open the release in the file's rules");

  private final String advice;

  ServerReason(String advice) {
    this.advice = advice;
  }

  @Override
  public String advice() {
    return advice;
  }
}
