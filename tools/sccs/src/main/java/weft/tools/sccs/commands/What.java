package weft.tools.sccs.commands;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import weft.sccs.report.WhatStrings;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Options;

/** Prints the identification strings in any file. It succeeds if it finds one. */
public final class What {
  static final String SYNTAX = "s";

  private What() {}

  public static int run(Invocation call) throws IOException {
    Options options = Options.parse(call.arguments(), SYNTAX);

    boolean firstOnly = options.has('s');
    boolean found =
        options.operands().isEmpty()
            && WhatStrings.copy(call.io().in(), call.io().out(), firstOnly);
    for (String name : options.operands()) {
      if (name.equals("-")) {
        found |= WhatStrings.copy(call.io().in(), call.io().out(), firstOnly);
        continue;
      }
      if (name.isEmpty()) {
        call.complain(name, new NoSuchFileException(name));
        continue;
      }
      try (InputStream in = Files.newInputStream(call.resolve(name))) {
        call.io().print(name + ":\n");
        found |= WhatStrings.copy(in, call.io().out(), firstOnly);
      } catch (IOException e) {
        call.complain(name, e);
      }
    }
    return found ? ExitStatus.OK : ExitStatus.FAILED;
  }
}
