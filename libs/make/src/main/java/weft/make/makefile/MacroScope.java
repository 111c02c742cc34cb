package weft.make.makefile;

import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The macros that hold for one target only. */
public interface MacroScope {
  MacroScope GLOBAL =
      new MacroScope() {
        @Override
        public Map<String, Macro> conditionals() {
          return Map.of();
        }

        @Override
        public @Nullable String internal(char name) {
          return null;
        }
      };

  Map<String, Macro> conditionals();

  /** The value of {@code $@} or its like; null where the name is not an internal macro's. */
  @Nullable String internal(char name) throws IOException;
}
