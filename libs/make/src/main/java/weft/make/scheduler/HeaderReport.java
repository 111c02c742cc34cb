package weft.make.scheduler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.files.FileNames;
import weft.make.graph.Disk;
import weft.make.makefile.Names;

/** The file in which compilers list the headers that they read, if SUNPRO_DEPENDENCIES names it. */
final class HeaderReport implements AutoCloseable {
  private final Disk disk;
  private final Path file;

  HeaderReport(Disk disk) throws IOException {
    this.disk = disk;
    file = Files.createTempFile("dmake", ".d");
  }

  Map<String, String> in(Map<String, String> environment) {
    Map<String, String> more = new LinkedHashMap<>(environment);
    more.put("SUNPRO_DEPENDENCIES", FileNames.of(file) + " target");
    return more;
  }

  /** A name that is not there is tried beside the target, for "cd sub; cc", and then left out. */
  List<String> headers(String target) throws IOException {
    Set<String> headers = new LinkedHashSet<>();
    for (String line : Files.readString(file, ISO_8859_1).replace("\\\n", " ").split("\n", -1)) {
      for (String word : line.substring(line.indexOf(':') + 1).split("(?<!\\\\)[ \t]+", -1)) {
        String name = word.replace("\\ ", " ").replace("\\#", "#").replace("$$", "$");
        for (String place : List.of(name, FileNames.folderOf(target) + name)) {
          if (name.indexOf('\0') < 0 && Files.isRegularFile(disk.path(place))) {
            headers.add(Names.normal(place));
            break;
          }
        }
      }
    }
    return List.copyOf(headers);
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(file);
  }
}
