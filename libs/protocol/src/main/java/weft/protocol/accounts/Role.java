package weft.protocol.accounts;

import java.util.Locale;

/** What a user may do. Each includes those before it. */
public enum Role {
  /** Reads everything. */
  READER,
  /** Locks, checks in, branches and tags. */
  WRITER,
  /** Starts archives. */
  OPERATOR,
  /** Changes settings, rules and roles. */
  ADMINISTRATOR;

  /** As in a sentence. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
