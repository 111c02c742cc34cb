package weft.scsi.reading;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * An image that is written in order, with zeros for lost sectors. Nothing is opened before a sector
 * has been read.
 */
public abstract class PlainImage implements Sink {
  private final int sectorBytes;
  private long zerosOwed;
  private boolean begun;

  private PlainImage(Form form) {
    sectorBytes = form.bytes();
  }

  public static Sink inFile(Path path, Form form, boolean truncate) {
    return new PlainImage(form) {
      private @Nullable ImageTarget file;

      @Override
      void write(byte[] bytes) throws IOException {
        if (file == null) {
          file = new ImageTarget(path);
          if (truncate) {
            file.cut(0);
          }
        }
        file.append(bytes);
      }

      @Override
      void finish() throws IOException {
        try (ImageTarget opened = file) {
          if (opened != null) {
            opened.sync();
          }
        }
      }
    };
  }

  /** The stream stays open. It is synced if it leads to a file. */
  public static Sink inStream(OutputStream out, Form form) {
    return new PlainImage(form) {
      @Override
      void write(byte[] bytes) throws IOException {
        out.write(bytes);
      }

      @Override
      void finish() throws IOException {
        out.flush();
        if (out instanceof FileOutputStream file && file.getChannel().size() > 0) {
          file.getChannel().force(true);
        }
      }
    };
  }

  abstract void write(byte[] bytes) throws IOException;

  abstract void finish() throws IOException;

  @Override
  public void put(long first, byte[] sectors) throws IOException {
    begun = true;
    payZeros();
    write(sectors);
  }

  @Override
  public void lose(long address) throws IOException {
    zerosOwed++;
    if (begun) {
      payZeros();
    }
  }

  private void payZeros() throws IOException {
    for (; zerosOwed > 0; zerosOwed--) {
      write(new byte[sectorBytes]);
    }
  }

  @Override
  public void close() throws IOException {
    finish();
  }
}
