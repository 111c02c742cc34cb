package weft.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;

/** The one place where bytes that people wrote become text. */
public final class SavedText {
  /** UTF-8's byte order mark, with one char for each byte. */
  private static final String MARK = "\u00ef\u00bb\u00bf";

  private SavedText() {}

  /**
   * A file as an editor saved it: in the encoding that its byte order mark names, or else in UTF-8
   * or Windows-1252. Nothing is guessed from the letters, since detectors misread short texts.
   */
  public static String decode(byte[] bytes) throws IOException {
    // Files that were joined have marks inside.
    return (isUtf8(bytes) ? new String(bytes, UTF_8) : decodeOther(bytes)).replace("\uFEFF", "");
  }

  private static String decodeOther(byte[] bytes) throws IOException {
    try (BOMInputStream in =
        BOMInputStream.builder()
            .setByteArray(bytes)
            .setByteOrderMarks(ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
            .get()) {
      return new String(
          in.readAllBytes(),
          Charset.forName(requireNonNullElse(in.getBOMCharsetName(), "windows-1252")));
    }
  }

  /** A history's bytes, for people to read: as UTF-8, or else as Latin-1, which loses none. */
  public static String ofStored(byte[] bytes) {
    return new String(bytes, isUtf8(bytes) ? UTF_8 : ISO_8859_1);
  }

  public static boolean isUtf8(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    return text.indexOf('\uFFFD') < 0 || Arrays.equals(text.getBytes(UTF_8), bytes);
  }

  /**
   * For input that must stay bytes, such as a makefile or a list of names: one char for each byte.
   */
  public static String withoutMark(String bytes) {
    return bytes.startsWith(MARK) ? bytes.substring(MARK.length()) : bytes;
  }

  /** For UTF-8 that is too large to hold. */
  public static InputStream withoutMark(InputStream in) throws IOException {
    return BOMInputStream.builder().setInputStream(in).get();
  }
}
