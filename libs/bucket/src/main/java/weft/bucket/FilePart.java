package weft.bucket;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/** A range of an open file. It is read again for each attempt, and never held in memory. */
record FilePart(RandomAccessFile file, long start, long length) {
  /** For the Content-MD5 header, without which a bucket with Object Lock refuses a write. */
  static String contentMd5(InputStream in) throws IOException {
    try {
      MessageDigest md5 = MessageDigest.getInstance("MD5");
      in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), md5));
      return Base64.getEncoder().encodeToString(md5.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  InputStream open(Runnable progress) {
    return new InputStream() {
      private long done;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] bytes, int offset, int wanted) throws IOException {
        if (done == length) {
          return -1;
        }
        file.seek(start + done);
        int count = file.read(bytes, offset, (int) Math.min(wanted, length - done));
        if (count < 0) {
          throw new EOFException("a file became shorter while it was sent");
        }
        done += count;
        progress.run();
        return count;
      }
    };
  }
}
