package weft.workspace;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.chunks.Chunk;
import weft.chunks.ChunkException;
import weft.chunks.ChunkReceiver;
import weft.chunks.Meter;
import weft.files.DirectIo;
import weft.files.Durable;
import weft.files.Permissions;
import weft.files.Sha256;
import weft.files.Trees;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.workspace.disk.BaseContents;
import weft.workspace.disk.OnDisk;
import weft.workspace.disk.WorkingFiles;
import weft.workspace.state.Tracked;

/**
 * Fetches large revisions into {@code .weft/partial}, from where they become working files. What
 * has arrived stays there until an update succeeds, so a later command goes on from it.
 */
public final class LargeFiles {
  private final Workspace workspace;
  private final Path folder;

  /** The digests of those that are whole and synced. */
  private final Set<String> ready = new HashSet<>();

  /** Where each content went, for a second file that has it too. */
  private final Map<String, Path> placed = new HashMap<>();

  /** By history, for a file that is not at its revision's path. */
  private final Map<Long, ProjectPath> elsewhere = new HashMap<>();

  LargeFiles(Workspace workspace) {
    this.workspace = workspace;
    folder = workspace.files().own("partial");
  }

  /** Names the working file that may have most of a revision's chunks. */
  public void reuse(ProjectPath file, TreeEntry revision) {
    if (BaseContents.isLarge(revision)) {
      elsewhere.put(revision.history(), file);
    }
  }

  void fetch(TreeEntry revision) throws IOException {
    if (ready.contains(revision.sha256())) {
      return;
    }
    Files.createDirectories(folder);
    Path file = folder.resolve(revision.sha256());
    if (Files.exists(file)) {
      // A command that was killed may have given it its final mode.
      Permissions.set(file, "rw-------");
    }
    try {
      List<Chunk> chunks = workspace.remote().chunks().of(revision.revision());
      if (chunks.isEmpty()) {
        fetchWhole(revision, file);
      } else {
        receive(revision, chunks, file);
      }
    } catch (ChunkException e) {
      throw Problem.Kind.INTERNAL.because(
          "what the server sent for "
              + revision.path()
              + " "
              + revision.sid()
              + " is damaged: "
              + e.getMessage(),
          "try again; if that fails too, an audit of the project names the damaged pack, which an operator can put back from a disc");
    }
    ready.add(revision.sha256());
  }

  private void receive(TreeEntry revision, List<Chunk> chunks, Path file) throws IOException {
    ProjectPath path = elsewhere.getOrDefault(revision.history(), revision.path());
    Path twin = placed.get(revision.sha256());
    boolean hasTwin = twin != null && Files.exists(twin);
    OnDisk found = workspace.files().look(path);
    Path similar =
        hasTwin
            ? twin
            : found.isPresent() && found.mode() != Mode.SYMLINK
                ? workspace.files().fileOf(path)
                : null;
    try (FileChannel source =
        similar == null ? null : DirectIo.open(similar, StandardOpenOption.READ)) {
      ChunkReceiver.receive(
          file,
          revision.sha256(),
          chunks,
          source == null
              ? null
              : new ChunkReceiver.Similar(source, hasTwin ? chunks : chunksOf(path, found, chunks)),
          workspace.remote().chunks().sourceOf(revision.revision()),
          workspace.progress().begin(Progress.Kind.FETCHING, revision.path()));
    }
  }

  /** The server knows those of a file that is untouched, which saves reading it. */
  private List<Chunk> chunksOf(ProjectPath path, OnDisk found, List<Chunk> wanted)
      throws IOException {
    Tracked file = workspace.state().find(path);
    TreeEntry base = file == null || !found.stamp().equals(file.stamp()) ? null : file.base();
    List<Chunk> known =
        base != null && BaseContents.isLarge(base)
            ? workspace.remote().chunks().ofEarlier(base.revision())
            : List.of();
    return known.isEmpty()
        ? workspace
            .files()
            .scan(path, wanted, workspace.progress().begin(Progress.Kind.READING, path))
            .chunks()
        : known;
  }

  /** For a revision that came in an s-file, or before there were chunks. */
  private void fetchWhole(TreeEntry revision, Path file) throws IOException {
    Meter meter = workspace.progress().begin(Progress.Kind.FETCHING, revision.path());
    meter.expect(revision.size());
    List<String> digests = new ArrayList<>();
    workspace
        .remote()
        .contents(
            List.of(revision.revision()),
            entry -> {
              try (OutputStream out = Files.newOutputStream(file)) {
                digests.add(Sha256.copy(meter.counting(entry.content()), out));
              }
            });
    if (!digests.equals(List.of(revision.sha256()))) {
      throw new ChunkException("it does not match its SHA-256");
    }
    Durable.sync(file);
  }

  /** Makes the revision a new file at {@code target}, as {@link WorkingFiles#create} would. */
  public void place(TreeEntry revision, Path target, Mode mode, boolean writable)
      throws IOException {
    fetch(revision);
    Path file = folder.resolve(revision.sha256());
    // An empty file shows what the user's umask makes of the mode.
    WorkingFiles.create(target, revision.path(), mode, writable, InputStream.nullInputStream());
    Permissions.set(file, Permissions.of(target));
    Trees.rename(file, target);
    ready.remove(revision.sha256());
    placed.put(revision.sha256(), target);
  }

  /** Deletes what was fetched and turned out not to be needed. */
  void dropUnused() throws IOException {
    for (String sha256 : ready) {
      Files.delete(folder.resolve(sha256));
    }
    ready.clear();
  }

  /** Also deletes what interrupted commands have left. */
  public void dropAll() throws IOException {
    ready.clear();
    Trees.delete(folder);
  }
}
