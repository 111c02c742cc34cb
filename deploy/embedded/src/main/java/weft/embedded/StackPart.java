package weft.embedded;

import java.nio.file.Files;
import java.nio.file.Path;

/** The stack's processes, in the order in which they start. */
enum StackPart {
  BROKER("broker"),
  HISTORY("history-service"),
  LOCKS("lock-service"),
  ARCHIVE("archive-service"),
  GATEWAY("gateway"),
  AGENT("burner-agent");

  private final String id;

  StackPart(String id) {
    this.id = id;
  }

  /** Its jars, in a package or a checkout. */
  Path jarsIn(Path root) {
    return Files.isDirectory(root.resolve("lib"))
        ? root.resolve("lib/" + id)
        : root.resolve(this == BROKER ? "deploy/broker/target/lib" : id + "/target/quarkus-app");
  }

  /** Its name in messages and file names. */
  @Override
  public String toString() {
    return id;
  }
}
