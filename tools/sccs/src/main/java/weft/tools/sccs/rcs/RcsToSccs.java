package weft.tools.sccs.rcs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.files.FileNames;
import weft.files.Trees;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.Selection;
import weft.sccs.Settings;
import weft.sccs.bytes.TextRules;
import weft.sccs.edit.Addition;
import weft.sccs.edit.Rewrite;
import weft.sccs.edit.V6;
import weft.sccs.format.Commentary;
import weft.sccs.format.Delta;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;
import weft.sccs.local.LockedHistory;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.HistoryNames;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Options;

/** {@code sccs rcs2sccs}: makes an s-file with every revision of an RCS file. */
public final class RcsToSccs {
  private final Invocation call;
  private final RcsFile source;
  private final boolean v6;

  private RcsToSccs(Invocation call, RcsFile source, boolean v6) {
    this.call = call;
    this.source = source;
    this.v6 = v6;
  }

  public static int run(Invocation call, HistoryNames names, List<String> words)
      throws IOException {
    Options options = Options.parse(words, "V:", "-rm");
    if (!Set.of("4", "6").contains(options.value('V').orElse("4"))) {
      throw new SccsException("cm2", "-V takes 4 or 6");
    }
    int status = ExitStatus.OK;
    for (String given : options.operands().isEmpty() ? allIn(call) : options.operands()) {
      String working =
          given.endsWith(",v")
              ? given.replaceFirst("(?s)((?<=^|/)RCS/)?([^/]*),v\\z", "$2")
              : given;
      String inFolder = FileNames.folderOf(working) + "RCS/" + FileNames.baseName(working) + ",v";
      String name =
          given.endsWith(",v")
              ? given
              : Files.exists(call.resolve(inFolder)) ? inFolder : given + ",v";
      try {
        HistoryFile history = HistoryFile.named(call.directory(), names.ofFile(working));
        new RcsToSccs(call, new RcsFile(call, name), options.values('V').contains("6"))
            .convert(history);
        if (options.has("-rm")) {
          Files.delete(call.resolve(name));
        }
        call.io().print(name + " -> " + history.name() + "\n");
      } catch (IOException e) {
        call.complain(name, e);
        status = ExitStatus.FAILED;
      }
    }
    return status;
  }

  private static List<String> allIn(Invocation call) throws IOException {
    List<String> names = new ArrayList<>();
    for (String folder : List.of("RCS/", "./")) {
      if (Files.isDirectory(call.resolve(folder))) {
        try (Stream<Path> files = Files.list(call.resolve(folder))) {
          files
              .map(FileNames::nameOf)
              .filter(name -> name.endsWith(",v"))
              .sorted()
              .forEach(name -> names.add(folder + name));
        }
      }
    }
    if (names.isEmpty()) {
      throw new SccsException("sc2", "there is no RCS file here");
    }
    return names;
  }

  private void convert(HistoryFile history) throws IOException {
    RcsFile.Summary summary = source.summary();
    Path scratch = Files.createTempDirectory("rcs2sccs");
    try {
      boolean encode = false;
      for (Sid sid : summary.sids()) {
        source.extract(sid, scratch.resolve(sid.toString()));
        encode |= !v6 && !TextRules.V4.allow(scratch.resolve(sid.toString()));
      }
      Path whole = weave(summary, scratch, encode);
      Durable.createDirectories(requireNonNull(history.path().getParent()));
      try (LockedHistory locked = LockedHistory.lock(history, call.caller())) {
        locked.create(
            call.resolve(source.name()),
            out -> {
              try (OutputStream copy = Files.newOutputStream(out)) {
                Files.copy(whole, copy);
              }
            });
      }
    } finally {
      Trees.delete(scratch);
    }
  }

  /** Each step reads its revision back. The revisions are in {@code scratch}, named by SID. */
  private Path weave(RcsFile.Summary summary, Path scratch, boolean encode) throws IOException {
    Path whole = scratch.resolve("whole");
    Path next = scratch.resolve("next");
    Sid previous = summary.sids().getFirst();
    Settings settings = Settings.empty();
    settings.describe(summary.description() + symbols(summary));
    settings.setFlag('b', "");
    Matcher branch = Pattern.compile("\nbranch: ([\\d.]+)\n").matcher(summary.head());
    if (branch.find()) {
      settings.setFlag('d', branch.group(1));
    }
    Commentary first = source.commentary(summary, previous);
    if (v6) {
      settings.addMetadata('r', V6.random(call.clock().instant()));
      V6.create(previous, first, settings, scratch.resolve(previous.toString()), false, whole);
    } else {
      Rewrite.create(
          previous, first, settings, scratch.resolve(previous.toString()), encode, whole);
    }
    for (Sid sid : summary.sids().subList(1, summary.sids().size())) {
      boolean follows =
          sid.isTrunk()
              || (sid.release() == previous.release()
                  && sid.level() == previous.level()
                  && sid.branch() == previous.branch());
      SFile file = SFile.read(whole);
      Delta parent =
          file.revision(follows ? previous : new Sid(sid.release(), sid.level(), 0, 0))
              .orElseThrow();
      new Addition(
              new Selection(file, parent, List.of(), List.of(), LocalDateTime.MAX),
              List.of(),
              scratch.resolve(sid.toString()))
          .writeTo(next, sid, source.commentary(summary, sid));
      Files.move(next, whole, StandardCopyOption.REPLACE_EXISTING);
      previous = sid;
    }
    return whole;
  }

  /** An s-file has no other place for RCS's names of revisions. */
  private static String symbols(RcsFile.Summary summary) {
    Matcher names = Pattern.compile("\nsymbolic names:\n((?:\t.*\n)+)").matcher(summary.head());
    return names.find() ? "RCS symbolic names:\n" + names.group(1) : "";
  }
}
