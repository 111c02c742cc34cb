package weft.cli.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.options.ZoneOption;
import weft.convert.Authors;
import weft.convert.SourceKind;
import weft.convert.git.GitHistory;
import weft.convert.svn.SvnHistory;
import weft.convert.svn.SvnLayout;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.accounts.NewUser;
import weft.sccs.changelog.UserMap;
import weft.sccs.format.SccsException;
import weft.scratch.Scratch;
import weft.transfer.HistoryImport;
import weft.transfer.TreeImport;
import weft.workspace.client.Gateway;
import weft.workspace.client.RemoteProject;

/** Makes or continues a project from a directory, or from the history of git or Subversion. */
@Command(
    name = "import",
    description =
        "Create a project from git, Subversion, or a tree of s-files and plain files; or take what is new there.",
    footer = {
      "",
      "The project appears once the server has checked what it stored against the source. After an interruption, the same command goes on from what has arrived. It exits with 1 if something was not taken; the rest is taken all the same."
    })
public final class ImportCommand implements Action {
  @Parameters(
      index = "0",
      paramLabel = "SOURCE",
      converter = NotEmpty.class,
      description =
          "A directory, a git repository or clone, a Subversion repository or its URL, a Subversion dump, or - for a dump on standard input.")
  String source = "";

  @Parameters(index = "1", paramLabel = "PROJECT")
  @Nullable ProjectName name;

  @Option(
      names = "--from",
      paramLabel = "git|svn|files",
      description = "What SOURCE is. By default, Weft finds that out.")
  @Nullable SourceKind from;

  @Option(
      names = "--trunk",
      paramLabel = "NAME",
      description =
          "The git branch, or the Subversion folder, that becomes the trunk. / is a whole Subversion repository.")
  @Nullable String trunk;

  @Option(
      names = "--branches",
      paramLabel = "FOLDER",
      description = "A Subversion folder whose subfolders are branches. Can be repeated.")
  List<String> branches = new ArrayList<>();

  @Option(
      names = "--tags",
      paramLabel = "FOLDER",
      description = "A Subversion folder whose subfolders are tags. Can be repeated.")
  List<String> tags = new ArrayList<>();

  @Option(
      names = "--keep-lfs-pointers",
      description = "Import the pointer where an object of Git LFS is missing.")
  boolean keepPointers;

  @Option(names = "--timezone", paramLabel = "ZONE", description = ZoneOption.HELP)
  @Nullable String timezone;

  @Option(
      names = "--usermap",
      paramLabel = "FILE",
      description =
          "Lines of a login, name or address, and then the user that it stands for; or git-svn's authors file.")
  @Nullable Path userMap;

  @Option(
      names = {"-n", "--dry-run"},
      description = "Report what would happen, and store nothing.")
  boolean dryRun;

  @Override
  public int run(Context context) throws IOException {
    SourceKind kind = SourceKind.of(source, () -> context.resolve(Path.of(source)), from);
    requireOnlyFor(kind, "--timezone", timezone != null, "a tree of s-files", SourceKind.FILES);
    requireOnlyFor(
        kind, "--trunk", trunk != null, "git and Subversion", SourceKind.GIT, SourceKind.SVN);
    requireOnlyFor(kind, "--branches", !branches.isEmpty(), "Subversion", SourceKind.SVN);
    requireOnlyFor(kind, "--tags", !tags.isEmpty(), "Subversion", SourceKind.SVN);
    requireOnlyFor(kind, "--keep-lfs-pointers", keepPointers, "git", SourceKind.GIT);
    ZoneId zone = ZoneOption.named(timezone);
    Map<String, String> users = userMap == null ? Map.of() : users(context.resolve(userMap));
    Gateway gateway = context.gateway();
    RemoteProject project = context.project(name);
    boolean exists = gateway.projects().stream().anyMatch(known -> known.name().equals(name));
    ImportSummary summary =
        new ImportSummary(
            context.terminal(), project.name(), exists, dryRun, Set.copyOf(gateway.userNames()));
    try (Scratch scratch = Scratch.onDisk()) {
      if (kind == SourceKind.FILES) {
        TreeImport.Options options = new TreeImport.Options(zone, users, exists, dryRun);
        return summary.print(
            context
                .terminal()
                .during(
                    "Importing",
                    () ->
                        TreeImport.run(
                            context.resolve(Path.of(source)), project, options, scratch)),
            zone);
      }
      HistoryImport.Options options = new HistoryImport.Options(new Authors(users), exists, dryRun);
      AtomicReference<String> doing = new AtomicReference<>("Importing");
      return summary.print(
          context
              .terminal()
              .during(
                  () -> String.valueOf(doing.get()),
                  () ->
                      HistoryImport.run(
                          historyIn(context, kind), project, options, scratch, doing::set)),
          options.authors());
    }
  }

  private HistoryImport.Source historyIn(Context context, SourceKind kind) {
    SvnLayout.Stated layout = new SvnLayout.Stated(trunk, branches, tags);
    return (work, remarks, scratch) -> {
      if (source.equals(SourceKind.STANDARD_INPUT)) {
        return SvnHistory.ofDump(System.in, "standard input", layout, work, remarks, scratch);
      } else if (SourceKind.isUrl(source)) {
        return SvnHistory.ofRepository(source, layout, work, remarks, scratch);
      }
      Path path = context.resolve(Path.of(source));
      if (kind == SourceKind.GIT) {
        // A dry run lists every missing object, where the import would refuse.
        return new GitHistory(
            path, new GitHistory.Options(trunk, keepPointers || dryRun, work), remarks, scratch);
      } else if (Files.isDirectory(path)) {
        return SvnHistory.ofRepository(path.toString(), layout, work, remarks, scratch);
      }
      try (InputStream dump = new FileInputStream(path.toFile())) {
        return SvnHistory.ofDump(dump, source, layout, work, remarks, scratch);
      }
    };
  }

  private static void requireOnlyFor(
      SourceKind kind, String option, boolean given, String sources, SourceKind... kinds) {
    if (given && !List.of(kinds).contains(kind)) {
      throw Problem.Kind.INVALID.because(
          option + " is only for " + sources, "leave it out; --from says what SOURCE is");
    }
  }

  private static Map<String, String> users(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw Problem.Kind.INVALID.because(file + " is a directory", "give --usermap a file");
    }
    Map<String, String> users = new HashMap<>();
    try {
      UserMap.read(file).all().forEach((login, user) -> users.put(text(login), author(text(user))));
    } catch (SccsException | ProblemException e) {
      throw Problem.Kind.INVALID.because(
          file + ": " + e.getMessage(),
          "give a login on each line, and then a Weft user's name or the form Name <address>");
    }
    return users;
  }

  private static String author(String user) {
    return user.matches("[^<>\\p{Cc}]{1,120}<[^<>\\p{Cc}]{0,120}>")
        ? user
        : new NewUser(user).name();
  }

  private static String text(String bytes) {
    return new String(bytes.getBytes(ISO_8859_1), UTF_8);
  }

  static final class NotEmpty implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      if (text.isEmpty()) {
        throw new TypeConversionException("the path is empty; write . for the current folder");
      }
      return text;
    }
  }
}
