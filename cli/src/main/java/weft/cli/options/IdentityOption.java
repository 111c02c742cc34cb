package weft.cli.options;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import weft.age.Identities;
import weft.cli.context.Context;

/** The option for the private keys of encrypted archives. */
public final class IdentityOption {
  @Option(
      names = "--identity",
      paramLabel = "FILE",
      description = "A file with an age private key, for encrypted archives. It can be repeated.")
  List<Path> files = new ArrayList<>();

  public Identities read(Context context) throws IOException {
    return Identities.read(files.stream().map(context::resolve).toList());
  }
}
