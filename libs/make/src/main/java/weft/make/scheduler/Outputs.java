package weft.make.scheduler;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import weft.make.graph.ArMembers;
import weft.make.graph.Disk;
import weft.make.graph.Work;
import weft.make.makefile.MakeException;
import weft.make.makefile.Makefile;
import weft.make.makefile.Names;
import weft.make.makefile.Special;

/** What dmake itself does to targets: it touches them, and removes half-written ones. */
final class Outputs {
  private final Makefile makefile;
  private final Disk disk;

  Outputs(Makefile makefile, Disk disk) {
    this.makefile = makefile;
    this.disk = disk;
  }

  void touch(String name) throws IOException {
    if (Names.isMember(name)) {
      if (!new ArMembers(disk, Names.file(name)).touch(Names.member(name))) {
        throw new MakeException(
            "cannot touch " + name + ", since there is no such member", "make it without -t");
      }
      return;
    }
    Path file = disk.path(name);
    if (!Files.exists(file)) {
      Files.createFile(file);
    }
    Files.setLastModifiedTime(file, FileTime.from(Instant.now()));
  }

  boolean areChanged(Work.Run work) throws IOException {
    return !changed(work).isEmpty();
  }

  /** Returns the names of those that it removed. */
  List<String> removeChanged(Work.Run work) throws IOException {
    List<String> names = changed(work);
    for (String name : names) {
      Files.deleteIfExists(disk.path(name));
    }
    return names;
  }

  /** A file that the job has not written to yet is still whole. */
  private List<String> changed(Work.Run work) throws IOException {
    List<String> names = new ArrayList<>();
    for (Map.Entry<String, Long> output : work.outputs().entrySet()) {
      String name = output.getKey();
      String target = name.equals(work.node().path()) ? work.node().name() : name;
      if (!makefile.covers(Special.PRECIOUS, target)
          && Files.isRegularFile(disk.path(name))
          && disk.time(name) != output.getValue()) {
        names.add(name);
      }
    }
    return names;
  }
}
