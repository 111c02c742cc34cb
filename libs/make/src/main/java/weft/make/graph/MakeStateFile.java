package weft.make.graph;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.files.IoErrors;
import weft.make.makefile.MakeException;

/**
 * The file .make.state, whose format docs/dmake.md gives. It is a journal, and is locked for each
 * change, since makes in one directory share it. Losing a record only costs a rebuild.
 */
final class MakeStateFile {
  private static final String MAGIC = "# weft make state ";
  private static final String HEADER = MAGIC + "1\n";

  record Made(List<String> commands, List<String> hidden) {}

  private final String name;
  private final Path path;

  MakeStateFile(String name, Path path) {
    this.name = name;
    this.path = path;
  }

  Map<String, Made> read() throws IOException {
    if (!Files.exists(path)) {
      return Map.of();
    }
    try (FileChannel file = FileChannel.open(path);
        var _ = file.lock(0, Long.MAX_VALUE, true)) {
      return parse(file);
    } catch (IOException e) {
      throw explained("read", e);
    }
  }

  private Map<String, Made> parse(FileChannel file) throws IOException {
    String text = new String(Channels.newInputStream(file).readAllBytes(), ISO_8859_1);
    Map<String, Made> targets = new LinkedHashMap<>();
    if (!text.startsWith(HEADER)) {
      if (text.startsWith(MAGIC) && text.indexOf('\n') > 0 && !text.startsWith(MAGIC + "1\r")) {
        throw new MakeException(
            name + " was written by a later dmake", "use that one, or remove the file");
      }
      return targets;
    }
    for (String line : text.substring(HEADER.length()).split("\n", -1)) {
      String[] fields = line.split("\t", -1);
      List<String> commands = new ArrayList<>();
      List<String> hidden = new ArrayList<>();
      for (int at = 1; at < fields.length - 1; at++) {
        if (!fields[at].isEmpty()) {
          (fields[at].startsWith("c") ? commands : hidden).add(unescape(fields[at].substring(1)));
        }
      }
      if (line.endsWith("\t.")) {
        targets.put(unescape(fields[0]), new Made(commands, hidden));
      } else {
        targets.remove(unescape(fields[0]));
      }
    }
    return targets;
  }

  /** With {@code sync}, so that a half-written target cannot reach the disk before this does. */
  void forget(String target, boolean sync) throws IOException {
    append(escape(target) + "\n", sync);
  }

  void remember(String target, Made made) throws IOException {
    append(line(target, made), false);
  }

  private synchronized void append(String line, boolean sync) throws IOException {
    try (FileChannel file = FileChannel.open(path, CREATE, READ, WRITE);
        var _ = file.lock()) {
      ByteBuffer start = ByteBuffer.allocate(HEADER.length());
      file.read(start, 0);
      if (!HEADER.equals(new String(start.array(), ISO_8859_1))) {
        write(file.truncate(0), HEADER);
      }
      // The line end first cuts off whatever a killed make left unfinished.
      write(file, "\n" + line);
      if (sync) {
        file.force(false);
      }
    } catch (IOException e) {
      throw explained("write", e);
    }
  }

  synchronized void compact() throws IOException {
    // A "clean" target may just have removed it.
    if (!Files.exists(path)) {
      return;
    }
    try (FileChannel file = FileChannel.open(path, READ, WRITE);
        var _ = file.lock()) {
      StringBuilder text = new StringBuilder(HEADER);
      parse(file).forEach((target, made) -> text.append(line(target, made)));
      write(file.truncate(0), text.toString());
      file.force(false);
    } catch (IOException e) {
      throw explained("write", e);
    }
  }

  private static void write(FileChannel file, String text) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(text.getBytes(ISO_8859_1));
    while (bytes.hasRemaining()) {
      file.write(bytes, file.size());
    }
  }

  private static String line(String target, Made made) {
    StringBuilder line = new StringBuilder(escape(target));
    made.commands().forEach(command -> line.append("\tc").append(escape(command)));
    made.hidden().forEach(header -> line.append("\th").append(escape(header)));
    return line.append("\t.\n").toString();
  }

  private static String escape(String text) {
    return text.replace("%", "%25").replace("\t", "%09").replace("\n", "%0A");
  }

  private static String unescape(String text) {
    return text.replace("%0A", "\n").replace("%09", "\t").replace("%25", "%");
  }

  private MakeException explained(String verb, IOException failure) {
    return failure instanceof MakeException known
        ? known
        : new MakeException(
            "cannot " + verb + " the state file " + name + ": " + IoErrors.cause(failure),
            "mend that, or name another file with -K");
  }
}
