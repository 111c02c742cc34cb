package weft.files;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;

/** What differs between the systems that the command runs on. */
public final class Platform {
  public static final boolean WINDOWS = File.separatorChar == '\\';
  public static final boolean LINUX = System.getProperty("os.name").equals("Linux");

  private Platform() {}

  /** A relative path as a project spells it. */
  public static String slashed(Path path) {
    return WINDOWS ? path.toString().replace('\\', '/') : path.toString();
  }

  public static String hostName() {
    try {
      // InetAddress would ask the name service.
      return LINUX
          ? Files.readString(Path.of("/proc/sys/kernel/hostname")).strip()
          : WINDOWS
              ? System.getenv().getOrDefault("COMPUTERNAME", "localhost")
              : InetAddress.getLocalHost().getHostName();
    } catch (IOException _) {
      return "localhost";
    }
  }

  /** On Linux, reading the link is quicker than starting the JDK's code for processes. */
  public static String processId() throws IOException {
    return LINUX
        ? Files.readSymbolicLink(Path.of("/proc/self")).toString()
        : Long.toString(ProcessHandle.current().pid());
  }

  /** Whether another program has the file open, so that it can be neither replaced nor removed. */
  public static boolean isHeldOpen(Path file) {
    // Renaming a file to its own name changes nothing, but Windows checks it like any other
    // renaming.
    return WINDOWS && Files.isRegularFile(file) && !file.toFile().renameTo(file.toFile());
  }
}
