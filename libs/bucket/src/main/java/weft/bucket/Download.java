package weft.bucket;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;

/** An object's bytes. A reply that is cut short fails, and never passes for a short object. */
final class Download extends InputStream {
  private final ResponseInputStream<GetObjectResponse> reply;
  private final Function<Exception, IOException> failure;
  private long done;

  Download(ResponseInputStream<GetObjectResponse> reply, Function<Exception, IOException> failure) {
    this.reply = reply;
    this.failure = failure;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] bytes, int offset, int wanted) throws IOException {
    try {
      int count = reply.read(bytes, offset, wanted);
      Long length = reply.response().contentLength();
      if (count < 0 && length != null && done < length) {
        throw new EOFException("the reply ended after " + done + " of " + length + " bytes");
      }
      done += Math.max(count, 0);
      return count;
    } catch (IOException | SdkException e) {
      throw failure.apply(e);
    }
  }

  @Override
  public void close() throws IOException {
    reply.close();
  }
}
