package weft.tools.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import weft.sccs.SFile;
import weft.sccs.Selection;
import weft.sccs.format.Delta;
import weft.sccs.keywords.KeywordValues;
import weft.sccs.keywords.Retrieval;

/** The ways in which Weft may differ from CSSC. Each hides no more than its reason covers. */
enum Difference {
  // First come the cases where one of the two refuses, or the answers cannot be compared.
  /** CSSC has neither the s flag nor {@code delta -g}, which the manuals define. */
  CSSC_LACKS_IT(
      c ->
          c.excusedIf(
              c.theySay("Unrecognized flag 's'|Unsupported option: 'g'")
                  || (c.had("^\1f s ") && !c.is("unget|sact|what", ".*")))),
  /** CSSC aborts on some input, such as the serial of a removed delta. */
  CSSC_CRASHES(c -> c.excusedIf(c.theirs().status() > 128)),
  /** CSSC adds a newline to such content, and so stores other bytes than it was given. */
  CONTENT_IS_STORED_EXACTLY(c -> c.excusedIf(c.weRefuse("\\(de5\\)"))),
  /** CSSC puts its marks into the middle of binary content. */
  NO_MARKS_IN_BINARY(
      c ->
          c.excusedIf(
              c.weRefuse("\\(ge9\\)")
                  || (c.had("^\1f e 1")
                      && c.is("get", "-[mn]")
                      && c.ours().err().contains("(ge9)")))),
  /**
   * CSSC passes over a SID in a list that the file lacks, and gives a text that nobody asked for.
   */
  LISTS_MUST_NAME_DELTAS(
      c ->
          c.excusedIf(
              c.is("get", "-[ix].*")
                  && c.ours().err().matches("(?s).*\\(ge[34]\\).*")
                  && namesNoDelta(c))),
  /** POSIX lets a range run from a delta to any that descends from it. */
  RANGES_FOLLOW_ANCESTRY(
      c -> c.excusedIf(c.theySay("Invalid (in|ex)clusion list") && c.is("get", "-[ix].*-.*"))),
  /** The floor, ceiling and locks guard the release of the new delta; CSSC looks at the old one. */
  PROTECTION_IS_OF_THE_NEW_RELEASE(
      c ->
          c.excusedIf(
              (c.weRefuse("\\(ge11\\)")
                      && (c.is("delta", ".*") || c.had("^\1f d") || c.is("get", "-r\\d")))
                  || (c.theySay("release is locked")
                      && (c.is("get", "-r\\d") || c.had("^\1f d"))))),
  /** With -z, CSSC ignores the other options. */
  CHECKSUM_DOES_NOT_HIDE_OPTIONS(
      c -> c.excusedIf(c.is("admin", "-z") && c.is("admin", "-[^zh].*"))),
  /** CSSC ignores options of a new file that are given for an old one. */
  NO_OPTION_IS_IGNORED(c -> c.excusedIf(c.weRefuse("-m needs -i or -n|cannot go with -i or -n"))),
  /** Keywords are never expanded in binary content, so the i flag cannot ask for them there. */
  BINARY_NEEDS_NO_KEYWORDS(
      c ->
          c.excusedIf(
              c.theirs().status() != 0
                  && c.ours().status() == 0
                  && c.ours().files().values().stream()
                      .anyMatch(file -> file.content().matches("(?s).*\1f i\n.*\1f e 1\n.*")))),
  /** The manual has -h nullify every other option. */
  CHECK_NULLIFIES_OPTIONS(
      c ->
          c.excusedIf(
              c.is("admin", "-h")
                  && c.theySay("must use the -i option")
                  && c.ours().files().equals(c.before()))),
  /** The i flag always holds. With -x, CSSC enforces it in one run and not in the next. */
  I_FLAG_ALWAYS_HOLDS(
      c ->
          c.excusedIf(
              c.is("get", "-x.*")
                  && c.had("^\1f i")
                  && c.ours().err().contains("(cm7)")
                  && c.ours().status() != 0
                  && c.theirs().status() == 0)),
  /**
   * A delta that a pending edit includes or excludes must stay, or that edit could not be stored.
   */
  RMDEL_SPARES_LISTED_DELTAS(
      c ->
          c.excusedIf(
              c.is("rmdel", ".*")
                  && (c.weRefuse("includes, excludes or ignores")
                      || (c.weRefuse("\\(rc3\\)") && c.had(" -[ix]\\d"))))),
  /** A SID that does not exist is an error; with -l, CSSC's prs prints every delta. */
  PRS_WANTS_ITS_SID(
      c -> c.excusedIf(c.is("prs", "-l") && c.ours().err().contains("does not exist"))),
  /** In POSIX, -r may repeat what get was given, such as a release. CSSC wants a whole SID. */
  EDITS_ARE_NAMED_AS_FOR_GET(
      c ->
          c.excusedIf(
              c.is("delta|unget", "-r\\d+(\\.\\d+\\.\\d+)?")
                  && c.ours().status() == 0
                  && c.theySay("hasn't been locked"))),

  /** A comment can be changed without touching the MRs. */
  CDC_NEEDS_NO_MRS(c -> c.excusedIf(c.is("cdc", ".*") && c.theySay("MRs required"))),
  /** The user list guards every change of the deltas; CSSC's rmdel does not look at it. */
  RMDEL_OBEYS_THE_USER_LIST(c -> c.excusedIf(c.is("rmdel", ".*") && c.weRefuse("\\(ge10\\)"))),
  /** The manuals have the MRs read before the comment, and CSSC's cdc reads them after it. */
  CDC_READS_MRS_FIRST(
      c -> c.excusedIf(c.is("cdc", ".*") && c.had("^\1f v") && !c.is("cdc", "-[my].*"))),
  /** CSSC's sact says nothing of a name that is no s-file, so a slip would pass as "no edits". */
  SACT_WANTS_A_HISTORY(
      c -> c.excusedIf(c.is("sact", ".*") && c.weRefuse("\\((co1|ut4)\\)") && c.sameOutput())),
  /** In POSIX, a bare -r is the newest delta; with -l, CSSC takes it for the oldest. */
  PRS_BARE_R(c -> c.excusedIf(c.is("prs", "-r") && c.is("prs", "-l"))),
  /** POSIX has val's status hold a bit for every fault; CSSC keeps only one. */
  VAL_REPORTS_EVERY_FAULT(
      c ->
          c.excusedIf(
              c.is("val", ".*")
                  && c.ours().status() != c.theirs().status()
                  && Integer.highestOneBit(c.ours().status()) == c.theirs().status())),
  /** POSIX gives {@code prs -c} a meaning without -e or -l. */
  PRS_CUTOFF_ALONE(c -> c.excusedIf(c.theySay("Either the -e or -l switch"))),

  // The rest hide one detail, and all else must still agree.
  /** The manuals give 1 for every failure of these commands; CSSC has 2 for some. */
  FAILURE_IS_ONE(
      c ->
          c.is("val", ".*")
              ? c
              : c.each(
                  side ->
                      new Twins.Outcome(
                          Math.min(side.status(), 1), side.out(), side.err(), side.files()))),
  /** CSSC prints the new SID even when it then makes no delta. */
  NO_SID_WITHOUT_A_DELTA(
      c ->
          c.is("delta", ".*") && c.ours().status() != 0
              ? c.output(out -> out.replaceFirst("^[\\d.]+\n", ""))
              : c),
  /**
   * With -t or the d flag, CSSC's new SID is not that of POSIX's table: it skips levels, or ignores
   * -r. It also takes the lowest free branch, not the one after the highest.
   */
  NEW_SID_FOLLOWS_THE_TABLE(
      c ->
          c.is("get", "-e") && (c.had("^\1f d |\\.9\\.1 user2") || c.is("get", "-t"))
              ? c.output(out -> out.replaceAll("new delta .*", "new delta"))
                  .content("SCCS/p\\..", text -> text.replaceAll("(?m)^(\\S+) \\S+", "$1"))
              : c),
  /**
   * When the i flag makes get fail, it prints nothing; CSSC has printed the summary or text by
   * then.
   */
  NO_OUTPUT_BEFORE_A_REFUSAL(
      c ->
          c.is("get", "-[lLp]p?")
                  && c.ours().err().matches("(?s).*[^:]: SCCS/s..: No id keywords.*")
              ? c.output(_ -> "").without("l\\..")
              : c),

  /** In POSIX, -s silences the report, and not the differences that -p asks for. */
  SILENCE_KEEPS_DIFFERENCES(
      c -> c.is("delta", "-s") && c.is("delta", "-p") ? c.output(_ -> "") : c),
  /** POSIX has every delta of -i and -x listed; CSSC leaves out some that change nothing. */
  ALL_LISTED_DELTAS_ARE_REPORTED(
      c ->
          c.is("get", "-[ix].*")
              ? c.output(
                  out ->
                      out.replaceAll("(?:In|Ex)cluded:\n(?:[\\d.]+\n)+(?=Excluded|[\\d.]+\n)", ""))
              : c),
  /** POSIX has the p-file keep a list as it was given; CSSC sorts it. */
  P_FILE_KEEPS_LISTS(
      c -> c.is("get|delta|unget", ".*") ? c.content("SCCS/p\\..", Difference::sortedLists) : c),
  /** POSIX has the summary show every delta, with codes and MRs; CSSC shows the applied ones. */
  SUMMARY_IS_POSIX(
      c ->
          c.is("get", "-[lL]p?")
              ? c.output(Difference::appliedOnly).content("l\\..", Difference::appliedOnly)
              : c),
  /** CSSC's summary leaves out an included delta that is newer than the one asked for. */
  SUMMARY_HAS_INCLUDED_DELTAS(
      c ->
          c.is("get", "-[lL]p?") && c.is("get", "-i.*")
              ? c.output(Difference::withoutSummary).content("l\\..", Difference::withoutSummary)
              : c),
  /** CSSC adds spaces to the y flag whenever it writes the file. */
  Y_FLAG_IS_KEPT(c -> c.content("SCCS/s\\..", text -> text.replaceAll("\1f y +", "\1f y "))),
  /** Without a named file, CSSC takes the mode from whatever its standard input is. */
  EMPTY_HISTORY_IS_NOT_EXECUTABLE(
      c ->
          c.is("admin", "-[ni]")
              ? c.files(
                  "SCCS/s\\..",
                  file -> new Twins.Saved(file.mode().replace('x', '-'), file.content()))
              : c),
  /** An encoded body ends with a line that counts no bytes, which CSSC leaves out for -n -b. */
  EMPTY_ENCODED_BODY(
      c ->
          c.is("admin", "-n") && c.is("admin", "-b")
              ? c.content(
                  "SCCS/s\\..",
                  text -> text.replace("\n \n", "\n").replace("\1s 00001", "\1s 00000"))
              : c),
  /**
   * Our blocks nest, where CSSC's overlap. Each revision has the same lines from the same deltas.
   */
  WEAVE_LAYOUT(c -> c.is("delta", ".*") ? c.content("SCCS/s\\..", Difference::revisions) : c),
  /** CSSC's prt leaves the line of the e flag open, and starts a report on a file that it lacks. */
  PRT_LINE_ENDS(
      c ->
          c.is("prt", ".*")
              ? c.output(
                  out ->
                      out.replace("\tencoded\t\n", "\tencoded")
                          .replaceFirst("\n(?:\\S+:\n?)?\\z", c.ours().status() == 0 ? "$0" : "")
                          .stripTrailing())
              : c),
  /** The manual has prt -i show the ignore list too. */
  PRT_SHOWS_IGNORED(
      c ->
          c.is("prt", "-[ie]")
              ? c.output(out -> out.replaceAll("\\sIgnored:\t\\d+( \\d+)*", ""))
              : c),
  /** CSSC's sccsdiff leaves a temporary file behind. */
  NO_LITTER(c -> c.is("sccsdiff", ".*") ? c.without("get\\.\\w+") : c),
  /** The clock may move on between the two runs of pr, which dates each page. */
  PAGES_ARE_DATED(
      c ->
          c.is("sccsdiff", "-p")
              ? c.output(out -> out.replaceAll("\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d", "now"))
              : c),
  /** Only val's exit status is defined; its words are our own. */
  VAL_WORDING(c -> c.is("val", ".*") ? c.output(_ -> "") : c),
  /** A delta in both lists was included by get. CSSC's delta records it as excluded too. */
  INCLUSION_WINS(c -> c.excusedIf(c.is("delta", ".*") && c.sameStatus() && c.had(" -i\\S+ -x"))),
  /** In POSIX, %E% and %G% date the newest applied delta, which may be an included one. */
  DATES_ARE_OF_THE_NEWEST_APPLIED(
      c ->
          c.is("get", "-i.*") || (c.is("get", "-[cx].*") && c.had("^\1i"))
              ? c.output(Difference::undated).content("a|b|other", Difference::undated)
              : c),

  // These two are last, since they excuse a whole text, and so should be needed seldom.
  /** In POSIX, nothing made after the cut-off counts. CSSC obeys its lists, and names a branch. */
  CUTOFF_IS_STRICT(
      c ->
          c.excusedIf(
              c.is("get", "-c.*")
                  && (c.is("get", "-i.*") || c.had("^\1[ix]|^\1d R|^\1d D \\d+\\.\\d+\\.")))),
  /** Only an applied delta's lists count, and the newest ruling stands. CSSC loses lines here. */
  LISTS_OF_LISTS(
      c ->
          c.excusedIf(
              c.is("get|delta|sccsdiff", ".*")
                  && c.had("^\1[ixg] ")
                  && (c.is("get", "-[ix].*") || c.had(" -[ix]\\d|(?s)^\1[ixg] .*^\1[ixg] "))));

  /** After these, a sequence may go on from CSSC's files as well as from ours. */
  static final Set<Difference> EQUIVALENT =
      Set.of(WEAVE_LAYOUT, P_FILE_KEEPS_LISTS, ALL_LISTED_DELTAS_ARE_REPORTED, Y_FLAG_IS_KEPT);

  @SuppressWarnings("ImmutableEnumChecker") // The rules are functions without state.
  private final UnaryOperator<Comparison> rule;

  Difference(UnaryOperator<Comparison> rule) {
    this.rule = rule;
  }

  /** The rules that together make the two agree. Empty if none is needed, or none is enough. */
  static List<Difference> explaining(Comparison comparison) {
    List<Difference> used = new ArrayList<>();
    Comparison seen = comparison;
    for (Difference difference : values()) {
      Comparison next = seen.agrees() ? seen : difference.rule.apply(seen);
      if (!next.equals(seen)) {
        used.add(difference);
      }
      seen = next;
    }
    return seen.agrees() ? used : List.of();
  }

  private static boolean namesNoDelta(Comparison c) {
    return c.ours().err().contains("(ge4)")
        || Pattern.compile("has no delta (\\S+)")
            .matcher(c.ours().err())
            .results()
            .anyMatch(
                sid -> c.is("get", "-[ix](.*[-,])?" + Pattern.quote(sid.group(1)) + "([-,].*)?"));
  }

  private static String sortedLists(String pFile) {
    // Where -i overrules all of -x, we leave the latter out.
    return Pattern.compile("(?: -i(\\S+))?(?: -x(\\S+))?\n")
        .matcher(pFile)
        .replaceAll(
            lists -> {
              Set<String> included = sids(lists.group(1));
              Set<String> excluded = sids(lists.group(2));
              excluded.removeAll(included);
              return included + " " + excluded + "\n";
            });
  }

  private static String undated(String text) {
    return text.replaceAll("\\d\\d/06/15|06/15/\\d\\d", "date");
  }

  private static Set<String> sids(String list) {
    return new TreeSet<>(list == null ? List.of() : List.of(list.split("[-,]", -1)));
  }

  private static String appliedOnly(String summary) {
    return summary
        .replaceAll("(?m)^\\*.. [\\d.]+\t.*\n(?:\t.*\n)*\n", "")
        .replaceAll("(?m)^\t!?m\\d(,m\\d)?\n", "")
        .replaceAll("(?m)^  I ", "    ")
        .replaceAll("(?m)^\n", "");
  }

  private static String withoutSummary(String text) {
    return text.replaceAll("(?m)^    [\\d.]+\t.*\n(?:\t.*\n)*", "");
  }

  /** The header, and each revision with the SID that each line came from. */
  private static String revisions(String history) {
    try {
      Path copy = Files.createTempFile("s.", "");
      try {
        SFile file = SFile.read(Files.writeString(copy, Twins.withChecksum(history), ISO_8859_1));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (Delta delta : file.revisions()) {
          Selection selection = new Selection(file, delta, List.of(), List.of(), LocalDateTime.MAX);
          KeywordValues keywords = new KeywordValues(selection, "s.a", delta.localTime(), "");
          new Retrieval(selection, keywords, false, false, !file.isEncoded(), false).writeTo(out);
          out.write(0);
        }
        return history.substring(0, history.indexOf("\n\1T\n")) + out.toString(ISO_8859_1);
      } finally {
        Files.delete(copy);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
