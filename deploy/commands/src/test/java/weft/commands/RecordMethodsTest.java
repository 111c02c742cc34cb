package weft.commands;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.reflect.Constructor;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RecordMethodsTest {
  public record Mixed(boolean flag, char letter, long number, double real, String text) {}

  @Test
  void speltOutMethodsGiveWhatTheJdksGive() throws Exception {
    ClassModel model;
    try (InputStream in = Mixed.class.getResourceAsStream("RecordMethodsTest$Mixed.class")) {
      model = ClassFile.of().parse(in.readAllBytes());
    }
    byte[] bytes = ClassFile.of().transformClass(model, RecordMethods.spellOut(model));
    assertThat(RecordMethods.areLinkedAtRunTime(model)).isTrue();
    assertThat(RecordMethods.areLinkedAtRunTime(ClassFile.of().parse(bytes))).isFalse();
    Constructor<?> spelt =
        new ClassLoader(null) {
          Class<?> define() {
            return defineClass(null, bytes, 0, bytes.length);
          }
        }.define().getConstructors()[0];
    Constructor<?> plain = Mixed.class.getConstructors()[0];

    Random random = new Random(3);
    for (int n = 0; n < 2000; n++) {
      Object[] a = values(random);
      Object[] b = values(random);
      assertThat(spelt.newInstance(a).hashCode()).isEqualTo(plain.newInstance(a).hashCode());
      assertThat(spelt.newInstance(a).equals(spelt.newInstance(b)))
          .isEqualTo(plain.newInstance(a).equals(plain.newInstance(b)));
      assertThat(spelt.newInstance(a).equals(plain.newInstance(a))).isFalse();
    }
  }

  private static Object[] values(Random random) {
    return new Object[] {
      random.nextBoolean(),
      (char) ('a' + random.nextInt(2)),
      (long) random.nextInt(2) << 40,
      List.of(0.0, -0.0, Double.NaN).get(random.nextInt(3)),
      random.nextBoolean() ? null : "text"
    };
  }
}
