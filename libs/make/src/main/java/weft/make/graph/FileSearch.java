package weft.make.graph;

import static java.nio.file.attribute.PosixFilePermission.GROUP_WRITE;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_WRITE;
import static java.nio.file.attribute.PosixFilePermission.OWNER_WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.files.FileNames;
import weft.make.makefile.Dialect;
import weft.make.makefile.MacroScope;
import weft.make.makefile.MakeText;
import weft.make.makefile.Makefile;
import weft.make.makefile.Names;
import weft.make.makefile.Recipe;

/** Finds files: where they are named, along VPATH, and in their histories. */
final class FileSearch {
  private final Makefile makefile;
  private final Disk disk;
  private final SccsAccess histories;
  private final Map<String, Survey> surveys = new HashMap<>();
  private List<String> vpath = List.of();
  private List<String> sccsOptions = List.of();

  /** What a folder and the folders of its histories hold, as far as listings tell. */
  private static final class Survey {
    final Set<String> extensions = new HashSet<>();
    boolean complete = true;
    boolean hasHistories;
  }

  FileSearch(Makefile makefile, Disk disk, SccsAccess histories) {
    this.makefile = makefile;
    this.disk = disk;
    this.histories = histories;
  }

  void readMacros() throws IOException {
    List<String> options = MakeText.split(makefile.valueOf("SCCSFLAGS", MacroScope.GLOBAL));
    if (!options.equals(sccsOptions)) {
      histories.useOptions(options);
      sccsOptions = options;
      surveys.clear();
    }
    vpath = new ArrayList<>();
    for (String folder :
        MakeText.split(makefile.valueOf("VPATH", MacroScope.GLOBAL).replace(':', ' '))) {
      vpath.add(folder.endsWith("/") ? folder : folder + "/");
    }
  }

  /** Where a file is, or where its history would put it. Otherwise its own name. */
  String locate(String name) throws IOException {
    if (vpath.isEmpty() || name.startsWith("/") || isThere(name)) {
      return name;
    }
    for (String folder : vpath) {
      if (isThere(folder + name)) {
        return folder + name;
      }
    }
    return name;
  }

  /** Whether a file exists, can be retrieved, or is the target of a rule. */
  boolean isKnown(String name) throws IOException {
    return makefile.rule(name) != null || isThere(locate(name));
  }

  /** False only if no name in the folder with one of these extensions {@link #isKnown}. */
  boolean mayKnow(String folder, List<String> extensions) throws IOException {
    for (String extension : extensions) {
      if (makefile.mayHaveRuleFor(extension) || mayBeThere(folder, extension)) {
        return true;
      }
      for (int at = 0; at < vpath.size() && !folder.startsWith("/"); at++) {
        if (mayBeThere(vpath.get(at).concat(folder), extension)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean mayBeThere(String folder, String extension) throws IOException {
    Survey survey = survey(folder);
    return survey == null || survey.extensions.contains(extension);
  }

  /** Null if listings cannot tell. */
  private @Nullable Survey survey(String folder) throws IOException {
    if (!disk.trustsListings()) {
      return null;
    }
    Survey survey = surveys.get(folder);
    if (survey == null) {
      survey = new Survey();
      Set<String> places = new HashSet<>(List.of(folder));
      for (String history : histories.placesOf(folder.concat("any"))) {
        places.add(FileNames.folderOf(history));
      }
      for (String place : places) {
        Optional<Set<String>> names = disk.listingOf(place);
        survey.complete &= names.isPresent();
        for (String name : names.orElse(Set.of())) {
          survey.extensions.add(Names.extension(name));
          survey.hasHistories |= name.startsWith("s.");
        }
      }
      surveys.put(folder, survey);
    }
    return survey.complete ? survey : null;
  }

  private boolean isThere(String path) throws IOException {
    return disk.exists(path) || historyOf(path) != null;
  }

  /** Null too where the makefile has switched retrieval off. */
  @Nullable String historyOf(String path) throws IOException {
    if (Names.isMember(path)) {
      return null;
    }
    Survey survey = survey(FileNames.folderOf(path));
    if (survey != null && !survey.hasHistories) {
      return null;
    }
    for (String history : histories.placesOf(path)) {
      if (disk.exists(history) && (!isBeside(history, path) || isSFile(history))) {
        String target = retrievalTarget(history, path);
        return makefile.rule(target) != null && isEmpty(makefile.recipe(target)) ? null : history;
      }
    }
    return null;
  }

  private static boolean isEmpty(@Nullable Recipe recipe) {
    return recipe == null || recipe.lines().stream().allMatch(line -> line.text().isBlank());
  }

  /** The special target whose commands, if it has any, retrieve this file. */
  String retrievalTarget(String history, String path) {
    String posix = isBeside(history, path) ? ".GET_POSIX" : ".SCCS_GET_POSIX";
    return makefile.dialect() == Dialect.POSIX && makefile.rule(posix) != null
        ? posix
        : ".SCCS_GET";
  }

  static String beside(String path) {
    return FileNames.folderOf(path) + "s." + FileNames.baseName(path);
  }

  static boolean isBeside(String history, String path) {
    return history.equals(beside(path));
  }

  /** Outside an SCCS directory, {@code s.c} need not be the history of {@code c}. */
  private boolean isSFile(String name) throws IOException {
    if (!Files.isRegularFile(disk.path(name))) {
      return false;
    }
    try (InputStream in = Files.newInputStream(disk.path(name))) {
      return Arrays.equals(in.readNBytes(2), new byte[] {1, 'h'});
    }
  }

  /** By its mode, so that root is stopped too. */
  boolean isWritable(String path) throws IOException {
    return !Collections.disjoint(
        Files.getPosixFilePermissions(disk.path(path)),
        List.of(OWNER_WRITE, GROUP_WRITE, OTHERS_WRITE));
  }
}
