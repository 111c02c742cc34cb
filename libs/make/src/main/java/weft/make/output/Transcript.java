package weft.make.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.OutputStream;

/** The output of one job. It reaches the console in one piece. */
public final class Transcript implements AutoCloseable {
  private final Console console;
  private final String label;
  private final PendingOutput backlog = new PendingOutput();

  Transcript(Console console, String label) {
    this.console = console;
    this.label = label;
  }

  public void say(String text) {
    console.write(this, false, text.getBytes(ISO_8859_1), 0, text.length());
  }

  public void complain(String text) {
    console.write(this, true, text.getBytes(ISO_8859_1), 0, text.length());
  }

  public OutputStream out() {
    return new Side(false);
  }

  public OutputStream err() {
    return new Side(true);
  }

  @Override
  public void close() {
    console.close(this);
  }

  String label() {
    return label;
  }

  PendingOutput backlog() {
    return backlog;
  }

  private final class Side extends OutputStream {
    private final boolean error;

    Side(boolean error) {
      this.error = error;
    }

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      if (length > 0) {
        console.write(Transcript.this, error, bytes, offset, length);
      }
    }
  }
}
