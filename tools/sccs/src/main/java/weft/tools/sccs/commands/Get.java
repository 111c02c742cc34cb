package weft.tools.sccs.commands;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.FileNames;
import weft.model.Sid;
import weft.sccs.Conflicts;
import weft.sccs.SFile;
import weft.sccs.Selection;
import weft.sccs.SidList;
import weft.sccs.SidSpec;
import weft.sccs.edit.RevisionSums;
import weft.sccs.edit.Salvage;
import weft.sccs.format.Commentary;
import weft.sccs.format.Cutoff;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.format.Delta;
import weft.sccs.format.SccsException;
import weft.sccs.keywords.KeywordValues;
import weft.sccs.keywords.Retrieval;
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

/** {@code get}: retrieves a revision, to read or to edit. */
public final class Get {
  public static final String SYNTAX = "a:bc:eG:gi:kl?Lmnpr:stw:x:AC:dFoq?" + FileNaming.SYNTAX;

  private static final String SALVAGE = "--salvage";

  private final Invocation call;
  private final Options options;
  private final FileNaming naming;
  private final Optional<SidSpec> sid;
  private final LocalDateTime cutoff;
  private final boolean editing;
  private final boolean expanding;
  private final boolean printing;
  private final boolean printingSummary;

  private Get(Invocation call, Options options) throws SccsException {
    this.call = call;
    this.options = options;
    naming = FileNaming.of(options, "++");
    sid = EditingCommands.sid(options);
    cutoff = options.has('c') ? Cutoff.parse(options.value('c').orElseThrow()) : LocalDateTime.MAX;
    editing = options.has('e');
    expanding = !editing && !options.has('k');
    // Of -p and -G, the later one says where the text goes.
    printing = options.lastIndexOf('p') > options.lastIndexOf('G') || options.has(SALVAGE);
    printingSummary = options.has('L') || options.values('l').contains("p");
    if (!"p".startsWith(options.value('l').orElse(""))) {
      throw new SccsException("cm2", "-l takes no value but p");
    }
    if (options.has('a') && !options.value('a').orElseThrow().matches("\\d{1,9}")) {
      throw new SccsException("cm2", "-a needs a delta's serial number");
    }
    if (options.has(SALVAGE) && options.has('G')) {
      throw new SccsException("cm8", "--salvage prints, so it cannot go with -G");
    }
    if (editing
        && (options.has(SALVAGE) || options.has('m') || options.has('n') || options.has('A'))) {
      throw new SccsException("cm8", "-e cannot go with -m, -n, -A or --salvage");
    }
  }

  public static int run(Invocation call) throws IOException {
    Options options = EditingCommands.options(call, SYNTAX, "z", SALVAGE);
    Get get = new Get(call, options);
    List<String> names = get.naming.histories(call, options.operands());
    if (options.has('G') && names.size() > 1) {
      throw new SccsException("cm8", "-G names the working file of only one s-file");
    }
    if (options.has(SALVAGE)) {
      return Operands.forEach(call, names, get::salvage);
    }
    // Two histories may have one working file, so only printing is safe side by side.
    if (!get.printing || get.editing || options.has('l') || get.naming.has("++")) {
      return Operands.forEach(call, names, get::get);
    }
    return FileBatches.reading(
        call, names, (lane, some) -> Operands.forEach(lane, some, new Get(lane, options)::get));
  }

  private void get(HistoryFile file) throws IOException {
    report(EditingCommands.heading(options, file));
    if (editing) {
      try (LockedHistory history = EditingCommands.lock(call, file)) {
        edit(file, history);
      }
    } else {
      read(file, file.read());
    }
  }

  private void read(HistoryFile file, SFile history) throws IOException {
    Selection selection = select(SidRequest.of(history, naming.nextSid(file, sid)));
    long lines = retrieve(file, selection);
    report(selection, "", lines);
  }

  private void edit(HistoryFile file, LockedHistory history) throws IOException {
    SidRequest request = SidRequest.of(file.read(), naming.nextSid(file, sid));
    Selection selection = select(request);
    Protection.requireListed(request.file(), call.caller());
    Sid next = request.next(selection.base(), options.has('b'), PFile.read(file));
    Protection.requireOpen(request.file(), next.release());
    List<String> lists = new ArrayList<>();
    noteList('i', selection.included(), lists);
    noteList('x', selection.excluded(), lists);
    long lines = retrieve(file, selection);
    call.io().flush();
    try {
      history.addEdit(
          new PFile.Edit(
              selection.base().sid(),
              next,
              call.caller().login(),
              Commentary.stamp(call.now()),
              lists));
    } catch (IOException e) {
      // A writable file with no edit behind it would stop the next try.
      if (writesWorkingFile()) {
        working(file).delete();
      }
      throw e;
    }
    report(selection, "new delta " + next + "\n", lines);
  }

  /**
   * A partial SID is spelt out, since it may name another delta by the time of the check-in. So is
   * a range on a branch, which CSSC may not read.
   */
  private void noteList(char option, List<Delta> deltas, List<String> lists) {
    String given = list(option);
    boolean whole =
        Stream.of(given.split(",", -1))
            .allMatch(part -> part.matches("\\d+\\.\\d+([-.]\\d+\\.\\d+)?"));
    if (!deltas.isEmpty()) {
      lists.add(
          "-"
              + option
              + (whole
                  ? given
                  : deltas.stream()
                      .map(delta -> delta.sid().toString())
                      .collect(Collectors.joining(","))));
    }
  }

  private String list(char option) {
    return String.join(",", options.values(option));
  }

  private void salvage(HistoryFile file) throws IOException {
    try {
      file.read().oddities();
    } catch (DamagedSFileException damage) {
      Path rebuilt = Files.createTempFile("weft-salvage", ".tmp");
      try {
        List<String> losses = Salvage.rebuild(file.path(), rebuilt);
        losses.forEach(loss -> call.warn(file.name(), loss));
        if (losses.isEmpty()) {
          call.warn(
              file.name(), "nothing shows where the damage is; any line may be wrong or missing");
        }
        report(EditingCommands.heading(options, file));
        read(file, SFile.read(rebuilt));
      } finally {
        Files.deleteIfExists(rebuilt);
      }
      throw new SccsException("ge7", "this is only what could be salvaged: " + damage.getMessage());
    }
    get(file);
  }

  private Selection select(SidRequest request) throws SccsException {
    SFile file = request.file();
    Delta base =
        options.has('a')
            ? request.withSerial(Integer.parseInt(options.value('a').orElseThrow()))
            : options.has('t') ? request.top() : request.delta();
    return new Selection(
        file, base, SidList.resolve(list('i'), file), SidList.resolve(list('x'), file), cutoff);
  }

  /** Writes the text and the summary where they are wanted, and returns the count of lines. */
  private long retrieve(HistoryFile file, Selection selection) throws IOException {
    WorkingFile summary =
        options.values('l').contains("")
            ? WorkingFile.named(call.directory(), "l." + file.workingName())
            : null;
    if (writesWorkingFile()) {
      working(file).requireReplaceable(file);
    }
    if (summary != null) {
      summary.requireReplaceable(file);
    }
    KeywordValues keywords =
        new KeywordValues(
            selection,
            file.name(),
            new KeywordValues.Surroundings(() -> absolutePath(file), call::now),
            options.value('w').orElse(""));
    if (selection.file().header().firstLine().isV6()
        && !options.has('F')
        && !options.has(SALVAGE)) {
      RevisionSums.require(selection.file(), selection.base());
    }
    boolean wanted = !options.has('g');
    Retrieval retrieval =
        new Retrieval(
            selection,
            keywords,
            wanted && expanding,
            wanted && options.has('n'),
            wanted && options.has('m'),
            wanted && options.has('A'));
    try (Retrieval.Checked text = wanted ? retrieval.checked() : retrieval.checkedOnly()) {
      deliver(file, selection, text, summary);
      return text.result().lines();
    }
  }

  private void deliver(
      HistoryFile file, Selection selection, Retrieval.Checked text, @Nullable WorkingFile summary)
      throws IOException {
    if (expanding
        && !options.has(SALVAGE)
        && text.result().keywords().lacksKeywords()
        && !options.has('q')
        && !options.has('s')) {
      EditingCommands.warnOfNoKeywords(call, file);
    }
    if (printingSummary) {
      call.io().print(selection.summary());
    }
    if (summary != null) {
      summary.write(
          false, false, call.caller(), out -> out.write(selection.summary().getBytes(ISO_8859_1)));
    }
    if (writesWorkingFile()) {
      working(file)
          .write(
              !expanding,
              WorkingFile.isExecutable(file, selection.file()),
              call.caller(),
              text::writeTo);
      if (options.has('o')) {
        Files.setLastModifiedTime(
            working(file).path(), FileTime.from(selection.base().instant(call.clock().getZone())));
      }
    } else if (!options.has('g')) {
      text.writeTo(call.io().out());
    }
    for (Conflicts.Range range : Conflicts.in(selection)) {
      call.warn(
          file.name(),
          "included or excluded deltas conflict with others " + where(range) + " (ge12)");
    }
  }

  private boolean writesWorkingFile() {
    return !printing && !options.has('g');
  }

  private static String absolutePath(HistoryFile file) {
    Path folder = requireNonNull(file.path().getParent());
    try {
      folder = folder.toRealPath();
    } catch (IOException _) {
      // It has gone since the s-file was read, so the name that led there must do.
    }
    return FileNames.of(folder.resolve(file.path().getFileName()));
  }

  private static String where(Conflicts.Range range) {
    if (range.last() < range.first()) {
      return range.last() == 0 ? "at the start" : "after line " + range.last();
    }
    return range.first() == range.last()
        ? "at line " + range.first()
        : "at lines " + range.first() + " to " + range.last();
  }

  private WorkingFile working(HistoryFile file) {
    return options.has('G')
        ? WorkingFile.named(call.directory(), options.values('G').getLast())
        : naming.working(call, file);
  }

  private void report(Selection selection, String newDelta, long lines) throws IOException {
    if (options.has('s')) {
      return;
    }
    report(
        listed("Included:\n", selection.included())
            + listed("Excluded:\n", selection.excluded())
            + selection.base().sid()
            + "\n"
            + newDelta
            + (options.has('g') || options.has('d') ? "" : lines + " lines\n"));
  }

  private static String listed(String title, List<Delta> deltas) {
    return deltas.isEmpty()
        ? ""
        : deltas.stream()
            .map(delta -> delta.sid() + "\n")
            .collect(Collectors.joining("", title, ""));
  }

  private void report(String text) throws IOException {
    if (options.has('s')) {
      return;
    }
    if (printing || printingSummary || options.has('p')) {
      call.io().printError(text);
    } else {
      call.io().print(text);
    }
  }
}
