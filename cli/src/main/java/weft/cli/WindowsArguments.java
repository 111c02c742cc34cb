package weft.cli;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.List;
import java.util.stream.IntStream;

/** The JDK's launcher turns each character that the system's code page lacks into another. */
final class WindowsArguments {
  private WindowsArguments() {}

  /**
   * Those that were typed. The launcher's own stay if they are whole, since it expands wildcards.
   */
  static String[] restore(String[] launched) {
    List<String> words = commandLine();
    List<String> typed = words.subList(words.indexOf(Weft.class.getName()) + 1, words.size());
    CharsetEncoder codePage =
        Charset.forName(System.getProperty("sun.jnu.encoding"), UTF_8).newEncoder();
    return typed.size() == words.size() || typed.stream().allMatch(codePage::canEncode)
        ? launched
        : typed.toArray(String[]::new);
  }

  @SuppressWarnings("restricted")
  private static List<String> commandLine() {
    Linker linker = Linker.nativeLinker();
    try (Arena arena = Arena.ofConfined()) {
      MethodHandle get =
          linker.downcallHandle(
              SymbolLookup.libraryLookup("kernel32", arena).findOrThrow("GetCommandLineW"),
              FunctionDescriptor.of(ADDRESS));
      MethodHandle split =
          linker.downcallHandle(
              SymbolLookup.libraryLookup("shell32", arena).findOrThrow("CommandLineToArgvW"),
              FunctionDescriptor.of(ADDRESS, ADDRESS, ADDRESS));
      MemorySegment count = arena.allocate(JAVA_INT);
      MemorySegment words =
          ((MemorySegment) split.invoke((MemorySegment) get.invoke(), count))
              .reinterpret(Integer.MAX_VALUE);
      return IntStream.range(0, count.get(JAVA_INT, 0))
          .mapToObj(
              n ->
                  words
                      .getAtIndex(ADDRESS, n)
                      .reinterpret(Integer.MAX_VALUE)
                      .getString(0, UTF_16LE))
          .toList();
    } catch (Throwable e) {
      throw new IllegalStateException("the command line cannot be read", e);
    }
  }
}
