package weft.convert;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import weft.model.RefName;

class RefNamingTest {
  @Test
  void aNameStaysIfItCanAndOtherwiseGetsTheNearestThatIsFree() {
    RefNaming naming = new RefNaming();
    List<String> given = new ArrayList<>();
    for (String wanted :
        List.of(
            "fix/1",
            "fix",
            "FIX/1",
            "main",
            "42",
            "2020-01-01",
            "Größe 1.0+x",
            "a..b.lock",
            "日本",
            "中国",
            "x".repeat(200))) {
      RefName name = naming.choose(wanted, "tag");
      naming.take(name);
      given.add(name.value());
    }
    assertThat(given)
        .containsExactly(
            "fix/1",
            "tag-fix",
            "FIX-1",
            "tag-main",
            "tag-42",
            "tag-2020-01-01",
            "Gro-e-1.0-x",
            "a-.b-lock",
            "tag--",
            "tag---2",
            "x".repeat(80));
  }
}
