package weft.history.checkin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import weft.files.Sha256;
import weft.history.projects.ProjectTables;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.history.Checkin;

/** A check-in in the making, based on a branch as it stood when this was made. Text is Latin-1. */
public final class Edits {
  private final Server server;
  private final RefName branch;
  private final Map<String, TreeEntry> tips;
  private final List<Checkin.NewContent> files = new ArrayList<>();
  private final List<Checkin.Removal> removed = new ArrayList<>();
  private final Map<String, String> contents = new LinkedHashMap<>();
  private Checkin.Merge merge;
  private List<String> mrs = List.of();
  private Integer release;

  Edits(Server server, RefName branch, Map<String, TreeEntry> tips) {
    this.server = server;
    this.branch = branch;
    this.tips = new HashMap<>(tips);
  }

  public Edits write(String path, String content) {
    return write(path, content, tips.containsKey(path) ? tips.get(path).mode() : Mode.FILE);
  }

  public Edits write(String path, String content, Mode mode) {
    String sha256 = Sha256.of(content.getBytes(ISO_8859_1));
    files.add(
        new Checkin.NewContent(
            new ProjectPath(path),
            tips.containsKey(path) ? tips.get(path).revision() : null,
            mode,
            sha256,
            null,
            null));
    contents.put(sha256, content);
    return this;
  }

  public Edits move(String from, String to) {
    TreeEntry old = tips.remove(from);
    files.add(
        new Checkin.NewContent(
            new ProjectPath(to), old.revision(), old.mode(), old.sha256(), old.path(), null));
    return this;
  }

  public Edits remove(String path) {
    removed.add(new Checkin.Removal(new ProjectPath(path), tips.remove(path).revision()));
    return this;
  }

  /** Adds a file of another position, with its history. */
  public Edits bring(String path, String at) {
    TreeEntry theirs = server.tree(Server.APP, at).get(path);
    files.add(
        new Checkin.NewContent(
            theirs.path(), null, theirs.mode(), theirs.sha256(), null, theirs.revision()));
    return this;
  }

  public Edits merging(String other) {
    merge = new Checkin.Merge(new RefName(other), server.read(ProjectTables::head).changeset());
    return this;
  }

  public Edits withMr(String mr) {
    mrs = List.of(mr);
    return this;
  }

  public Edits inRelease(int number) {
    release = number;
    return this;
  }

  Server.Pending pending() {
    return new Server.Pending(
        new Checkin(
            UUID.randomUUID(),
            Server.WORKSPACE,
            branch,
            "a change",
            files,
            removed,
            merge,
            mrs,
            release),
        contents);
  }

  public Changeset commit() throws IOException {
    return server.send(pending());
  }
}
