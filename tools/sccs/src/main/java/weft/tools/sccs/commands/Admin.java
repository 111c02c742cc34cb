package weft.tools.sccs.commands;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.files.FileNames;
import weft.files.Sha256;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.Settings;
import weft.sccs.SidSpec;
import weft.sccs.edit.RevisionSums;
import weft.sccs.edit.Rewrite;
import weft.sccs.edit.V6;
import weft.sccs.format.Commentary;
import weft.sccs.format.SccsException;
import weft.sccs.keywords.KeywordCheck;
import weft.sccs.local.FlagOptions;
import weft.sccs.local.HistoryFile;
import weft.sccs.local.LockedHistory;
import weft.sccs.local.WorkingFile;
import weft.tools.sccs.invocation.FileNaming;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;
import weft.tools.sccs.invocation.ProjectHome;
import weft.tools.sccs.invocation.Reasons;

/** {@code admin}: makes s-files, and changes their flags, users and description. */
public final class Admin {
  public static final String SYNTAX = "a:bd:e:f:hi?m:nr:t?y?zC:koq?V:w:" + FileNaming.SYNTAX;

  private static final int MAX_DESCRIPTION = 16 * 1024 * 1024;

  private final Invocation call;
  private final Options options;
  private final FileNaming naming;
  private final Authorship authorship;
  private @Nullable String description;

  private Admin(Invocation call, Options options) throws SccsException {
    this.call = call;
    this.options = options;
    naming = FileNaming.of(options, "- + ,", "Gp=", "Gr=", "date=", "gpath=", "nobulk", "user=");
    authorship = Authorship.of(call, options, naming.extended());
  }

  public static int run(Invocation call) throws IOException {
    Options options = EditingCommands.options(call, SYNTAX, "");
    Admin admin = new Admin(call, options);
    List<String> names =
        admin.takesWorkingFiles()
            ? admin.naming.newHistories(call, options.operands())
            : admin.naming.histories(call, options.operands());
    if (options.has('h')) {
      return Operands.forEach(
          call, names, file -> file.read().check().forEach(odd -> call.warn(file.name(), odd)));
    }
    boolean creating = options.has('i') || options.has('n');
    for (char letter : (creating ? "dz" : "bmy").toCharArray()) {
      refuseIf(
          options.has(letter),
          "-" + letter + (creating ? " cannot go with" : " needs") + " -i or -n");
    }
    refuseIf(options.has('r') && !options.has('i'), "-r needs -i");
    refuseIf(
        options.has('i') && !admin.takesWorkingFiles() && names.size() > 1,
        "-i makes only one s-file");
    refuseIf(
        options.has('V') && !creating, "-V4 and -V6 need -i or -n; sccscvt converts an s-file");
    refuseIf(!Set.of("4", "6").contains(options.value('V').orElse("4")), "-V takes 4 or 6");
    refuseIf(options.has('C') && !admin.takesWorkingFiles(), "-C needs -N and -i.");
    refuseIf(admin.naming.hasFlags() && !admin.takesWorkingFiles(), "the flags of -N need -i.");
    refuseIf(admin.naming.has("-") && admin.naming.has(","), "-N cannot have both - and ,");
    boolean metadata = admin.naming.extended().has("Gp=") || admin.naming.extended().has("Gr=");
    refuseIf(
        metadata && (!creating || !admin.isV6() || names.size() > 1),
        "-XGp and -XGr are for one new v6 s-file");
    refuseIf(
        creating && options.value('t').equals(Optional.of("")),
        "-t needs a file's name with -i or -n");
    return Operands.forEach(call, names, creating ? admin::create : admin::change);
  }

  private static void refuseIf(boolean wrong, String message) throws SccsException {
    if (wrong) {
      throw new SccsException("cm8", message);
    }
  }

  /** Whether each history starts from its own working file. */
  private boolean takesWorkingFiles() {
    return naming.isBulk() && options.value('i').equals(Optional.of("."));
  }

  private boolean isV6() {
    return options.has('V')
        ? options.values('V').getLast().equals("6")
        : call.environment().containsKey("SCCS_V6")
            || (naming.isBulk() && ProjectHome.of(call.directory()).isPresent());
  }

  private void create(HistoryFile file) throws IOException {
    Settings settings = apply(Settings.empty());
    Sid sid = firstSid();
    String created =
        "date and time created " + Commentary.stamp(call.now()) + " by " + call.caller().login();
    Commentary commentary =
        Reasons.commentary(call, options.value('m').orElse(""), options.value('y').orElse(created));
    if (settings.flag('v').isPresent() && !options.has('m')) {
      throw new SccsException("de2", "the v flag is set, so -m is needed, though it may be empty");
    }
    Reasons.validate(call, file, settings.flag('v'), commentary.mrs());
    if (isV6()) {
      String path = naming.extended().value("Gp=").orElse("");
      if (!path.isEmpty()) {
        settings.addMetadata('p', path);
      }
      String random = naming.extended().value("Gr=").orElse(V6.random(call.clock().instant()));
      if (!random.isEmpty()) {
        settings.addMetadata('r', random);
      }
    }
    if (takesWorkingFiles()) {
      enter(file, sid, commentary, settings);
      return;
    }
    String name = options.value('i').orElse("");
    if (!name.isEmpty() && Files.isRegularFile(input(name))) {
      create(file, sid, commentary, settings, input(name));
      return;
    }
    // The content is read twice, which a pipe does not allow.
    Path copy = Files.createTempFile("weft-admin", ".tmp");
    try {
      try (OutputStream out = Files.newOutputStream(copy)) {
        if (!name.isEmpty()) {
          Files.copy(input(name), out);
        } else if (options.has('i')) {
          call.io().in().transferTo(out);
        }
      }
      create(file, sid, commentary, settings, copy);
    } finally {
      Files.delete(copy);
    }
  }

  /** The original goes only once the history has given its bytes back. */
  private void enter(HistoryFile file, Sid sid, Commentary commentary, Settings settings)
      throws IOException {
    WorkingFile working = naming.working(call, file);
    working.requireReadable();
    String backup = FileNames.folderOf(working.name()) + "," + FileNames.baseName(working.name());
    if (naming.has(",") && Files.exists(call.resolve(backup), LinkOption.NOFOLLOW_LINKS)) {
      throw new SccsException("ad7", backup + " exists, and may be the only copy of something");
    }
    Files.createDirectories(requireNonNull(file.path().getParent()));
    create(file, sid, commentary, settings, working.path());
    if (!naming.hasFlags()) {
      return;
    }
    if (!requireNonNull(file.read().fingerprints().get(sid))
        .sha256()
        .equals(Sha256.of(working.path()))) {
      throw new SccsException("ad7", working.name() + " differs from what was stored, so it stays");
    }
    if (naming.has(",")) {
      Files.move(working.path(), call.resolve(backup));
    } else {
      working.delete();
    }
    if (naming.has("+")) {
      EditingCommands.getAgain(call, options, file, working, sid);
    }
  }

  private void create(HistoryFile file, Sid sid, Commentary given, Settings settings, Path content)
      throws IOException {
    Commentary commentary = authorship.of(given, content, isV6());
    try (LockedHistory history = LockedHistory.lock(file, call.caller())) {
      history.create(
          content,
          out -> {
            if (isV6()) {
              V6.create(sid, commentary, settings, content, options.has('b'), out);
            } else {
              Rewrite.create(sid, commentary, settings, content, options.has('b'), out);
            }
            SFile made = SFile.read(out);
            if (made.isEncoded() && !options.has('b')) {
              call.warn(
                  file.name(),
                  "stored encoded, so keywords will not be expanded: the content has a NUL, a line"
                      + " that starts with ^A or no final newline");
            }
            if (options.has('i')
                && KeywordCheck.of(content, made).lacksKeywords()
                && !options.has('q')) {
              EditingCommands.warnOfNoKeywords(call, file);
            }
          });
    }
  }

  private Sid firstSid() throws SccsException {
    SidSpec spec = EditingCommands.sid(options).orElse(new SidSpec(1, 0, 0, 0));
    return new Sid(
        spec.release(),
        Math.max(spec.level(), 1),
        spec.branch(),
        spec.branch() == 0 ? 0 : Math.max(spec.sequence(), 1));
  }

  private void change(HistoryFile file) throws IOException {
    try (LockedHistory history = EditingCommands.lock(call, file)) {
      SFile old = file.read();
      Settings settings = apply(Settings.of(old));
      if (options.has('z')) {
        history.replace(out -> Rewrite.checksum(old, out));
      }
      SFile summed = options.has('z') ? file.read() : old;
      if (options.given().stream().allMatch(option -> option.name().equals("z"))) {
        // Damage that a checksum does not mend must still be told.
        summed.oddities();
        RevisionSums.requireAll(summed);
      } else {
        history.replace(out -> Rewrite.settings(summed, settings, out));
      }
    }
  }

  private Settings apply(Settings settings) throws IOException {
    options.values('e').forEach(settings::removeUser);
    for (String user : options.values('a').reversed()) {
      settings.addFirstUser(user);
    }
    for (Options.Option option : options.given()) {
      switch (option.name()) {
        case "f" -> FlagOptions.set(settings, option.value());
        case "t" -> settings.describe(description());
        default -> {}
      }
    }
    for (String flag : options.values('d')) {
      FlagOptions.delete(settings, flag);
    }
    return settings;
  }

  /** Read once for all files, since it may come from a pipe. */
  private String description() throws IOException {
    String name = options.value('t').orElse("");
    if (description == null && !name.isEmpty()) {
      try (InputStream in = Files.newInputStream(input(name))) {
        description = new String(in.readNBytes(MAX_DESCRIPTION + 1), ISO_8859_1);
      }
    }
    if (description != null && description.length() > MAX_DESCRIPTION) {
      throw new SccsException("ad6", name + " is larger than 16 MiB");
    }
    return description == null ? "" : description;
  }

  private Path input(String name) throws SccsException {
    Path path = call.resolve(name);
    if (Files.isDirectory(path) || !Files.isReadable(path)) {
      throw new SccsException("ad2", name + " is no file that can be read");
    }
    return path;
  }
}
