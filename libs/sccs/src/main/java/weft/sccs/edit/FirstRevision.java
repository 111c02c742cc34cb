package weft.sccs.edit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import weft.sccs.Settings;
import weft.sccs.bytes.Bytes;
import weft.sccs.bytes.ScannedContent;
import weft.sccs.bytes.UuEncoder;
import weft.sccs.format.Checksum;
import weft.sccs.format.NewDelta;

/** A new s-file that is small enough to be made in memory. */
public final class FirstRevision {
  private FirstRevision() {}

  /** The same bytes that {@link SFile#create} writes. */
  public static byte[] sFileOf(NewDelta delta, byte[] content) throws IOException {
    ScannedContent.Shape shape = ScannedContent.shapeOf(content);
    Settings settings = Settings.empty();
    settings.setFlag('e', shape.text() ? "0" : "1");
    ByteArrayOutputStream out = new ByteArrayOutputStream(content.length + 512);
    out.write("\1h00000\n".getBytes(ISO_8859_1));
    int summedFrom = out.size();
    out.write(
        delta.entry(1, 0, shape.text() ? shape.newlines() : UuEncoder.lines(content.length), 0, 0));
    out.write((settings.sections() + "\1I 1\n").getBytes(ISO_8859_1));
    out.write(
        shape.text() ? content : new UuEncoder(new ByteArrayInputStream(content)).readAllBytes());
    out.write("\1E 1\n".getBytes(ISO_8859_1));
    byte[] bytes = out.toByteArray();
    Checksum sum = new Checksum();
    sum.add(bytes, summedFrom, bytes.length);
    System.arraycopy(Bytes.padded(sum.signed(), 5).getBytes(ISO_8859_1), 0, bytes, 2, 5);
    return bytes;
  }
}
