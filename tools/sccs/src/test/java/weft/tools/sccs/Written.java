package weft.tools.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Locale;

/** S-files spelt out in a test, with ~ for the control character. */
final class Written {
  static final String NO_FLAGS = "~u\n~U\n~t\n~T\n";

  /** 1.1, 1.2, 1.1.1.1, 1.3 and a removed 1.4, a day apart from 1 January 1999. */
  static final String TABLE =
      """
      ~s 00000/00000/00002
      ~d R 1.4 99/01/05 00:00:00 user1 5 4
      ~c gone
      ~e
      ~s 00001/00000/00003
      ~d D 1.3 99/01/04 00:00:00 user2 4 2
      ~i 3 1
      ~m mr1
      ~m mr2
      ~c first line
      ~c second line
      ~e
      ~s 00001/00000/00001
      ~d D 1.1.1.1 99/01/03 00:00:00 user1 3 1
      ~x 2
      ~e
      ~s 00001/00000/00001
      ~d D 1.2 99/01/02 00:00:00 user1 2 1
      ~i
      ~m
      ~c
      ~e
      ~s 00001/00000/00000
      ~d D 1.1 99/01/01 00:00:00 user1 1 0
      ~c one
      ~e
      """;

  static final String BODY =
      "~I 1\none %I%\n~I 2\ntwo\n~E 2\n~I 3\nbranch\n~E 3\n~I 4\nthree\n~E 4\n~E 1\n";

  static final String ALL_FLAGS =
      """
      ~u
      user1
      17
      ~U
      ~f b
      ~f c 9
      ~f d 1.2
      ~f f 1
      ~f i
      ~f j
      ~f l 2 3
      ~f m module
      ~f n
      ~f q it's $(q)
      ~f t kind
      ~f v check
      ~f y I M
      ~t
      About `it`
      and more
      ~T
      """;

  private Written() {}

  static String sFile(String text) {
    String rest = text.replace('~', '\1');
    int sum = 0;
    for (byte b : rest.getBytes(ISO_8859_1)) {
      sum += b;
    }
    return String.format(Locale.ROOT, "\1h%05d\n", sum & 0xffff) + rest;
  }

  /** A trunk on which each delta adds a line. Each is given as "date time user comment". */
  static String trunk(String... deltas) {
    StringBuilder table = new StringBuilder();
    StringBuilder body = new StringBuilder();
    for (int serial = deltas.length; serial > 0; serial--) {
      String[] fields = deltas[serial - 1].split(" ", 4);
      table.append(
          "~s 00001/00000/00000\n~d D 1.%d %s %s %s %d %d\n~c %s\n~e\n"
              .formatted(serial, fields[0], fields[1], fields[2], serial, serial - 1, fields[3]));
      body.append("~I %d\nline %d\n~E %d\n".formatted(serial, serial, serial));
    }
    return sFile(table + NO_FLAGS + body);
  }
}
