package weft.service.database;

import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.protocol.Problem;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class EmptyDatabaseTest {
  @Parameter Engine engine;
  private String url;

  @BeforeEach
  void create(@TempDir Path scratch) {
    url = engine.newDatabase(scratch);
  }

  @Test
  void itIsRefusedOnAServerThatHasProjectsEvenIfHistoryServiceStartsLater() {
    AtomicInteger asked = new AtomicInteger();
    BooleanSupplier late =
        () -> {
          if (asked.incrementAndGet() == 1) {
            throw Problem.Kind.UNAVAILABLE.because("not yet");
          }
          return true;
        };

    assertThatThrownBy(() -> check(null, late))
        .hasMessageContainingAll(
            "the database of gateway is empty", "load a backup", "WEFT_DATABASE_EXPECT=new");
    assertThatThrownBy(() -> check("existing", () -> false)).hasMessageContaining("has had one");
  }

  @Test
  void itIsTakenOnANewServerOrWhenTheOperatorSaysSo() {
    assertThatNoException().isThrownBy(() -> check(null, () -> false));
    assertThatNoException().isThrownBy(() -> check("new", () -> true));
    assertThatThrownBy(() -> check("yes", () -> false)).hasMessageContaining("use new or existing");
  }

  @Test
  void aMigratedDatabaseNeedsNoOtherService() {
    var _ = Database.open(url);
    BooleanSupplier down =
        () -> {
          throw new AssertionError("history-service was asked");
        };

    assertThatNoException().isThrownBy(() -> check(null, down));
    assertThatNoException().isThrownBy(() -> check("existing", down));
  }

  private void check(@Nullable String expected, BooleanSupplier hasProjects) {
    new EmptyDatabase("gateway", Optional.ofNullable(expected), hasProjects)
        .refuseIfLost(Jdbi.create(url));
  }
}
