package weft.make.graph;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.make.makefile.Location;
import weft.make.makefile.Macro;
import weft.make.makefile.Names;
import weft.make.makefile.Prerequisite;
import weft.make.makefile.Recipe;

/** A target of this build. Each :: rule of a target is a node of its own, with the same name. */
public final class Node {
  private final String name;
  private final Location wantedAt;
  private final @Nullable Node wantedBy;

  // How it is made: set once, by Graph.
  String path;
  String key;
  Map<String, Macro> conditionals = Map.of();
  List<Prerequisite> prerequisites = List.of();
  List<Prerequisite> hidden = List.of();
  List<String> group = List.of();
  @Nullable Recipe recipe;
  Inference.@Nullable Match inferred;
  @Nullable String history;
  @Nullable String lostHeader;
  boolean declared;
  boolean phony;
  boolean alternative;

  // What became of it: set by Judge.
  long time = Disk.MISSING;
  boolean changed;

  // Worked out on demand, since only a build with jobs asks.
  private @Nullable String sharedFile;
  private boolean sharedFileKnown;

  Node(String name, Location wantedAt, @Nullable Node wantedBy) {
    this.name = name;
    this.wantedAt = wantedAt;
    this.wantedBy = wantedBy;
    path = name;
    key = name;
  }

  public String name() {
    return name;
  }

  /** Where the file is, which VPATH may have changed. */
  public String path() {
    return path;
  }

  public List<Prerequisite> prerequisites() {
    return prerequisites;
  }

  /** The files that the compiler read last time. */
  public List<Prerequisite> hidden() {
    return hidden;
  }

  /** The name, and for a :: rule its number too. */
  public String key() {
    return key;
  }

  /** Targets with one key write the same file, and are made one at a time. Null if it is alone. */
  public @Nullable String sharedFile() {
    if (!sharedFileKnown) {
      sharedFile = findSharedFile();
      sharedFileKnown = true;
    }
    return sharedFile;
  }

  private @Nullable String findSharedFile() {
    if (Names.isMember(name)) {
      return Names.file(name);
    }
    for (Recipe.Line line : recipe == null ? List.<Recipe.Line>of() : recipe.lines()) {
      // Whatever their input, yacc and lex write to these names.
      if (line.text().contains("y.tab.c") || line.text().contains("lex.yy.c")) {
        return "y.tab.c";
      }
    }
    return group.isEmpty() ? null : group.getFirst();
  }

  Location wantedAt() {
    return wantedAt;
  }

  @Nullable Node wantedBy() {
    return wantedBy;
  }
}
