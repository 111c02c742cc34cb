package weft.tools.sccs.commands;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import weft.sccs.changelog.FileLog;
import weft.sccs.changelog.GroupingRules;
import weft.sccs.changelog.TimeSpan;
import weft.sccs.changelog.UserMap;
import weft.sccs.format.SccsException;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.FileNaming;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;

/** Prints a changelog of many s-files. */
public final class SccsLog {
  public static final String SYNTAX = "aC:N?p:RxX:";

  /** The options that are whole words. {@link #isSetting} tells the rest from files. */
  public static final List<String> WORDS = List.of("-help", "-multfile", "-version", "--version");

  private SccsLog() {}

  public static boolean isSetting(String word) {
    return word.startsWith("maxdelta=") || word.startsWith("usermap=");
  }

  public static int run(Invocation call) throws IOException {
    Options options = Options.parse(call.arguments(), SYNTAX, "-multfile");
    FileNaming naming = FileNaming.of(options, "");
    GroupingRules rules = new GroupingRules(window(options), options.has("-multfile"));
    UserMap users = UserMap.EMPTY;
    Optional<String> map = setting(options, "usermap=").or(() -> defaultMap(call));
    if (map.isPresent()) {
      try {
        users = UserMap.read(call.resolve(map.get()));
      } catch (IOException e) {
        call.complain(map.get(), e);
        return ExitStatus.FAILED;
      }
    }

    List<String> operands = options.operands().stream().filter(word -> !isSetting(word)).toList();
    FileLog log = new FileLog(call.clock().getZone(), options.has('x'));
    Set<Path> seen = new HashSet<>();
    int status =
        Operands.forEach(
            call,
            naming.histories(call, operands),
            history -> {
              if (seen.add(history.path().toRealPath())) {
                log.add(
                    naming.shown(history, options.value('p').orElse("SCCS")),
                    ReportingCommands.readSound(history));
              }
            });
    Writer out = new BufferedWriter(new OutputStreamWriter(call.io().out(), ISO_8859_1));
    log.write(out, rules, users, options.has('R'));
    out.flush();
    return status;
  }

  private static Duration window(Options options) throws SccsException {
    Optional<String> span = setting(options, "maxdelta=");
    if (span.isPresent()) {
      return TimeSpan.parse(span.get());
    }
    return switch (options.values('a').size()) {
      case 0 -> GroupingRules.DEFAULT.window();
      case 1 -> Duration.ofMinutes(1);
      default -> Duration.ZERO;
    };
  }

  private static Optional<String> setting(Options options, String prefix) {
    return options.operands().reversed().stream()
        .filter(word -> word.startsWith(prefix))
        .findFirst()
        .map(word -> word.substring(prefix.length()));
  }

  private static Optional<String> defaultMap(Invocation call) {
    return Optional.ofNullable(call.environment().get("HOME"))
        .map(home -> home + "/.sccs/usermap")
        .filter(name -> Files.exists(call.resolve(name)));
  }
}
