package weft.tools.sccs.commands;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import weft.files.FileNames;
import weft.sccs.SFile;
import weft.sccs.Selection;
import weft.sccs.SidList;
import weft.sccs.SidSpec;
import weft.sccs.edit.Addition;
import weft.sccs.format.Commentary;
import weft.sccs.format.LineCounts;
import weft.sccs.format.SccsException;
import weft.sccs.keywords.KeywordCheck;
import weft.sccs.local.HistoryFile;
import weft.sccs.local.LockedHistory;
import weft.sccs.local.PFile;
import weft.sccs.local.Protection;
import weft.sccs.local.SidRequest;
import weft.sccs.local.WorkingFile;
import weft.tools.sccs.invocation.FileBatches;
import weft.tools.sccs.invocation.FileNaming;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;
import weft.tools.sccs.invocation.Reasons;

/** {@code delta}: stores an edited working file as a new revision. */
public final class DeltaCommand {
  public static final String SYNTAX = "g:m:npr:sy?bC:dfhkoq?" + FileNaming.SYNTAX;

  private static final int NO_FILE_WITH_DIFF = 2;

  private final Invocation call;
  private final Options options;
  private final Optional<SidSpec> sid;
  private final Reasons reasons;
  private final FileNaming naming;
  private final Authorship authorship;

  private DeltaCommand(Invocation call, Options options) throws SccsException {
    this.call = call;
    this.options = options;
    sid = EditingCommands.sid(options);
    reasons = new Reasons(call, options);
    naming = FileNaming.of(options, "+", "date=", "gpath=", "nobulk", "prepend", "user=");
    if (options.has('f') && !options.has('q')) {
      throw new SccsException("cm8", "-f needs -q");
    }
    authorship = Authorship.of(call, options, naming.extended());
  }

  public static int run(Invocation call) throws IOException {
    Options options = EditingCommands.options(call, SYNTAX, "zD");
    DeltaCommand command = new DeltaCommand(call, options);
    if (options.has('d') && options.operands().isEmpty()) {
      call.complain(null, new SccsException("cm3", "no SCCS file was named"));
      return NO_FILE_WITH_DIFF;
    }
    List<String> names = command.naming.histories(call, options.operands());
    if (!options.has('y') || !haveOwnWorkingFiles(names)) {
      return Operands.forEach(call, names, command::store);
    }
    return FileBatches.syncing(
        call,
        names,
        (lane, some) ->
            Operands.forEach(
                lane,
                some,
                (lane.io().isHeld() ? new DeltaCommand(lane, options) : command)::store));
  }

  private static boolean haveOwnWorkingFiles(List<String> names) {
    return names.stream().map(FileNames::baseName).distinct().count() == names.size();
  }

  private void store(HistoryFile file) throws IOException {
    WorkingFile working = naming.working(call, file);
    Commentary commentary = ask(file, working);
    if (!naming.extended().has("prepend")) {
      store(file, working, commentary, working.path());
      return;
    }
    Path joined = Files.createTempFile("weft-delta", ".tmp");
    try {
      store(file, working, commentary, joined);
    } finally {
      Files.delete(joined);
    }
  }

  /** {@code content} is the working file, or an empty one for {@code -Xprepend} to fill. */
  private void store(HistoryFile file, WorkingFile working, Commentary commentary, Path content)
      throws IOException {
    try (LockedHistory history = EditingCommands.lock(call, file)) {
      SFile old = file.read();
      PFile.Edit edit = edit(file);
      if (!content.equals(working.path())) {
        try (OutputStream out = Files.newOutputStream(content)) {
          Files.copy(working.path(), out);
          old.extract(edited(old, edit).applied(), out);
        }
      }
      Protection.requireListed(old, call.caller());
      Protection.requireOpen(old, edit.next().release());
      Addition addition =
          new Addition(
              edited(old, edit),
              SidList.resolve(String.join(",", options.values('g')), old),
              content);
      if (KeywordCheck.of(content, old).lacksKeywords() && !options.has('q') && !options.has('s')) {
        EditingCommands.warnOfNoKeywords(call, file);
      }
      history.replace(
          out -> {
            addition.writeTo(
                out,
                edit.next(),
                authorship.of(commentary, working.path(), old.header().firstLine().isV6()));
            if (options.has('p')) {
              report(edit.next() + "\n");
              addition.printDifferences(call.io().out());
            }
          });
      // In this order, a kill between any two steps loses nothing.
      history.removeEdit(edit);
      if (!options.has('n')) {
        working.delete();
        if (naming.has("+")) {
          EditingCommands.getAgain(call, options, file, working, edit.next());
        }
      }
      LineCounts counts = addition.counts();
      report(options.has('p') ? "" : edit.next() + "\n");
      report(
          counts.inserted()
              + " inserted\n"
              + counts.deleted()
              + " deleted\n"
              + counts.unchanged()
              + " unchanged\n");
    }
  }

  /** Comes before the lock, so that it is not held while someone types. */
  private Commentary ask(HistoryFile file, WorkingFile working) throws IOException {
    SFile seen = file.read();
    if (seen.flags().containsKey('v')) {
      // It may ask for MRs, and run a program.
      FileBatches.requireTurn(call);
    }
    edit(file);
    working.requireReadable();
    if (options.has('f')
        && !Files.getPosixFilePermissions(working.path())
            .contains(PosixFilePermission.OWNER_WRITE)) {
      throw new SccsException(
          "de9", working.name() + " is read-only, so its keywords may have been expanded");
    }
    Commentary commentary = reasons.about(seen);
    Optional<String> validator = Optional.ofNullable(seen.flags().get('v'));
    if (validator.isPresent()
        && commentary.mrs().isEmpty()
        && !(options.has('m') && validator.get().isBlank())) {
      throw new SccsException("de2", "it has the v flag, so a delta needs MRs");
    }
    Reasons.validate(call, file, validator, commentary.mrs());
    return commentary;
  }

  /** With {@code -f}, a user who has no edit gets the one that {@code get -e} would open. */
  private PFile.Edit edit(HistoryFile file) throws IOException {
    List<PFile.Edit> edits = PFile.read(file);
    String login = call.caller().login();
    if (!options.has('f') || edits.stream().anyMatch(edit -> edit.user().equals(login))) {
      return PFile.find(edits, login, sid);
    }
    SidRequest request = SidRequest.of(file.read(), sid);
    return new PFile.Edit(
        request.delta().sid(),
        request.next(request.delta(), false, edits),
        login,
        Commentary.stamp(call.now()),
        List.of());
  }

  private static Selection edited(SFile file, PFile.Edit edit) throws SccsException {
    return new Selection(
        file,
        file.revision(edit.old())
            .orElseThrow(
                () ->
                    new SccsException(
                        "de4", "it no longer has " + edit.old() + ", which was edited")),
        SidList.resolve(edit.list('i'), file),
        SidList.resolve(edit.list('x'), file),
        LocalDateTime.MAX);
  }

  private void report(String text) throws IOException {
    if (!options.has('s')) {
      call.io().print(text);
    }
  }
}
