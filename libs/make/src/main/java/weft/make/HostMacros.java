package weft.make;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import weft.make.makefile.Macros;
import weft.make.makefile.MakeText;

/** The macros that describe this machine. */
final class HostMacros {
  private HostMacros() {}

  static void provideArchitecture(Macros macros) {
    for (String name : List.of("HOST_ARCH", "HOST_MACH", "TARGET_ARCH", "TARGET_MACH")) {
      macros.provide(name, "-".concat(machine()));
    }
  }

  /** Those of smake's that Linux has a value for. */
  static void provideSystem(Macros macros) {
    for (String name : List.of("MAKE_ARCH", "MAKE_M_ARCH", "MAKE_MACH")) {
      macros.provide(name, machine());
    }
    macros.provide("MAKE_OS", System.getProperty("os.name").toLowerCase(Locale.ROOT));
    macros.provide("MAKE_OSREL", System.getProperty("os.version"));
    macros.provide("MAKE_OSVERSION", kernel("version", ""));
    macros.provide("MAKE_HOST", hostName());
    macros.provide("MAKE_DOMAIN", kernel("domainname", "").replace("(none)", ""));
  }

  static String hostName() {
    return kernel("hostname", "localhost");
  }

  private static String machine() {
    return System.getProperty("os.arch").replace("amd64", "x86_64");
  }

  private static String kernel(String fact, String unknown) {
    try {
      return MakeText.trim(Files.readString(Path.of("/proc/sys/kernel", fact), ISO_8859_1));
    } catch (IOException e) {
      return unknown;
    }
  }
}
