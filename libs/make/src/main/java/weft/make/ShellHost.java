package weft.make;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import weft.make.graph.Disk;
import weft.make.makefile.Location;
import weft.make.makefile.MacroScope;
import weft.make.makefile.MakeException;
import weft.make.makefile.MakeText;
import weft.make.makefile.Makefile;
import weft.make.output.Console;
import weft.make.output.Transcript;
import weft.make.process.Exit;
import weft.make.process.Shell;
import weft.make.process.Streams;

/** Runs the commands of {@code !=} and {@code :sh}, and prints a makefile's warnings. */
final class ShellHost implements Makefile.Host {
  private static final int MAX_OUTPUT = 64 << 20;

  private final Shell shell;
  private final Console console;
  private final Disk disk;

  ShellHost(Shell shell, Console console, Disk disk) {
    this.disk = disk;
    this.shell = shell;
    this.console = console;
  }

  @Override
  public String outputOf(String command, Makefile makefile, boolean strict, Location where)
      throws IOException {
    disk.stopLookingAhead();
    Captured out = new Captured(where);
    Captured err = new Captured(where);
    Exit exit;
    try (Transcript log = console.open("")) {
      exit =
          shell.run(
              command,
              makefile.valueOf("SHELL", MacroScope.GLOBAL),
              false,
              makefile.environment(MacroScope.GLOBAL),
              new Streams(out, strict ? err : log.err(), false, true));
    }
    if (strict && !exit.succeeded()) {
      console.complain(err.text());
      throw new MakeException(where, "the command `" + command + "' ended with " + exit, "");
    }
    return MakeText.trim(out.text().replace("\0", "").replace("\r\n", "\n")).replace('\n', ' ');
  }

  @Override
  public void warn(Location where, String text) {
    console.complain("dmake: " + where + ": warning: " + text + "\n");
  }

  private static final class Captured extends OutputStream {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final Location where;

    Captured(Location where) {
      this.where = where;
    }

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] more, int offset, int length) throws IOException {
      if (bytes.size() + length > MAX_OUTPUT) {
        throw new MakeException(
            where, "a macro's command printed more than 64 MiB", "send its output to a file");
      }
      bytes.write(more, offset, length);
    }

    String text() {
      return bytes.toString(ISO_8859_1);
    }
  }
}
