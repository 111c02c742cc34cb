package weft.protocol;

import org.jspecify.annotations.Nullable;

/** Why something was refused, where the way out depends on the interface. Enums implement it. */
public interface Reason {
  String name();

  /** The way out, in words that name no command. Null if only a command line meets it. */
  @Nullable String advice();
}
