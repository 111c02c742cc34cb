package weft.make.makefile;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The special targets that mark their prerequisites, or switch something on. */
public enum Special {
  DELETE_ON_ERROR,
  IGNORE,
  KEEP_STATE,
  KEEP_STATE_FILE,
  LOCAL,
  NO_PARALLEL,
  NOTPARALLEL,
  PARALLEL,
  PHONY,
  POSIX,
  PRECIOUS,
  SILENT,
  SVR4;

  private static final Map<String, Special> BY_TARGET = new HashMap<>();

  static {
    for (Special special : values()) {
      BY_TARGET.put(".".concat(special.name()), special);
    }
  }

  static @Nullable Special named(String target) {
    return BY_TARGET.get(target);
  }
}
