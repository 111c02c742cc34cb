package weft.convert;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import weft.chunks.Chunker;
import weft.files.Sha256;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.sccs.Fingerprint;
import weft.sccs.SFile;
import weft.sccs.Settings;
import weft.sccs.diff.Text;
import weft.sccs.edit.WeaveBuilder;
import weft.sccs.format.NewDelta;
import weft.sccs.tree.Pointers;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;

/** Weaves a conversion's new revisions into s-files, one history after the other. */
final class HistoryWriter {
  private static final int HISTORIES_PER_FOLDER = 1000;
  private static final Instant FIRST_DATE = Instant.parse("1969-01-01T00:00:00Z");
  private static final Instant LAST_DATE = Instant.parse("9999-12-31T00:00:00Z");

  private final Path root;
  private final Revisions revisions;
  private final SourceHistory source;
  private final ProjectStore store;
  private final List<TreeLog.Part> written;

  /** Holds one content at a time. */
  private final Path contentFile;

  private final List<Part> parts = new ArrayList<>();

  /**
   * One s-file of the history at hand. It is in {@code builder}, if it has one, and else on disk.
   */
  private static final class Part {
    final TreeLog.Part name;
    final boolean pointers;
    final Set<Sid> sids = new HashSet<>();
    @Nullable WeaveBuilder builder;
    long contentBytes;
    boolean changed;

    Part(TreeLog.Part name, boolean pointers) {
      this.name = name;
      this.pointers = pointers;
    }
  }

  /** What a delta holds: these bytes, or for a long text, those of the content file. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Body(byte @Nullable [] bytes, boolean pointer) {}

  HistoryWriter(
      Path root,
      Revisions revisions,
      SourceHistory source,
      ProjectStore store,
      List<TreeLog.Part> written) {
    this.root = root;
    this.revisions = revisions;
    this.source = source;
    this.store = store;
    this.written = written;
    contentFile = root.resolve("content");
  }

  void write(LongFunction<Commit> commitOf) throws IOException {
    long history = 0;
    for (Revisions.Planned revision : revisions.planned()) {
      if (revision.history() != history) {
        endHistory();
        history = revision.history();
      }
      Commit commit = commitOf.apply(revision.changeset());
      Instant time =
          Instant.ofEpochSecond(
              Math.clamp(
                  commit.time().getEpochSecond(),
                  FIRST_DATE.getEpochSecond(),
                  LAST_DATE.getEpochSecond()));
      add(
          revision,
          new NewDelta(
              revision.sid(),
              Authors.loginOf(commit.author()),
              LocalDateTime.ofInstant(time, ZoneOffset.UTC),
              commit.comment()));
    }
    endHistory();
    Files.deleteIfExists(contentFile);
  }

  private void add(Revisions.Planned revision, NewDelta delta) throws IOException {
    Revisions.Known parent =
        revision.parent() == null ? null : revisions.find(revision.history(), revision.parent());
    Body body = bodyOf(revision, parent);
    Part part = parent == null ? null : partOf(revision, parent);
    if (parent == null
        || part == null
        || !extend(part, parent.entry().sid(), delta, body, revision.content())) {
      part = begin(revision, delta, body);
    }
    part.sids.add(revision.sid());
    part.contentBytes += revision.content().size();
    part.changed = true;
  }

  private Body bodyOf(Revisions.Planned revision, Revisions.@Nullable Known parent)
      throws IOException {
    Content content = revision.content();
    ByteArrayOutputStream small =
        content.size() < Chunker.LARGE ? new ByteArrayOutputStream((int) content.size()) : null;
    MessageDigest digest = Sha256.newDigest();
    try (OutputStream out = small == null ? Files.newOutputStream(contentFile) : small) {
      source.copy(content, new DigestOutputStream(out, digest));
    }
    if (!Sha256.hex(digest).equals(content.sha256())) {
      throw Problem.Kind.INVALID.because(
          "the source's content of "
              + revision.origin()
              + " does not match its SHA-256, "
              + content.sha256(),
          "nothing was imported; check the source for damage, as `git lfs fsck` does");
    } else if (small != null) {
      return new Body(small.toByteArray(), false);
    } else if (Text.isText(contentFile)) {
      return new Body(null, false);
    }
    store.addLarge(contentFile, parent == null ? null : parent.entry().sha256());
    return new Body(Pointers.text(new Fingerprint(content.sha256(), content.size())), true);
  }

  /** Null if the parent is a large revision that the project has, whose s-file stays as it is. */
  private @Nullable Part partOf(Revisions.Planned revision, Revisions.Known parent)
      throws IOException {
    TreeEntry entry = parent.entry();
    for (Part part : parts) {
      if (part.sids.contains(entry.sid())) {
        return part;
      }
    }
    if (entry.size() >= Chunker.LARGE && !entry.text()) {
      return null;
    }
    Part fetched = newPart(revision, false);
    try (OutputStream out = Files.newOutputStream(fileOf(fetched))) {
      store.fetchSFile(entry, parent.made(), out);
    }
    SFile.read(fileOf(fetched)).revisions().forEach(delta -> fetched.sids.add(delta.sid()));
    return fetched;
  }

  /** False if that s-file is full, or cannot hold the body. */
  private boolean extend(Part part, Sid parent, NewDelta delta, Body body, Content content)
      throws IOException {
    if (part.pointers != body.pointer
        || (body.pointer
            && part.contentBytes + content.size() > TreeLayout.FULL_LARGE_PART_BYTES)) {
      return false;
    } else if (part.builder != null && body.bytes != null) {
      return part.builder.add(parent, delta, body.bytes);
    }
    save(part);
    if (body.bytes != null) {
      Files.write(contentFile, body.bytes);
    }
    SFile file = SFile.read(fileOf(part));
    if (Files.size(file.file()) > TreeLayout.FULL_PART_BYTES || !file.accepts(contentFile)) {
      return false;
    }
    Path longer = root.resolve("longer");
    file.addDelta(file.revision(parent).orElseThrow(), delta, contentFile, longer);
    Files.move(longer, file.file(), StandardCopyOption.REPLACE_EXISTING);
    return true;
  }

  private Part begin(Revisions.Planned revision, NewDelta delta, Body body) throws IOException {
    // The server gives a further part the rules of its history.
    Settings settings = Settings.empty();
    // Only one weave is in memory at a time.
    for (Part earlier : parts) {
      save(earlier);
    }
    Part part = newPart(revision, body.pointer);
    if (body.pointer) {
      settings.describeFirst(Pointers.MARK);
    }
    if (body.bytes == null) {
      SFile.create(delta, settings, contentFile, fileOf(part));
    } else {
      part.builder = new WeaveBuilder(settings, delta, body.bytes);
    }
    return part;
  }

  private Part newPart(Revisions.Planned revision, boolean pointers) throws IOException {
    int number = parts.size() + 1;
    String folder = "SCCS/" + revision.history() / HISTORIES_PER_FOLDER;
    if (!Files.isDirectory(root.resolve(folder))) {
      Files.createDirectories(root.resolve(folder));
    }
    parts.add(
        new Part(
            new TreeLog.Part(
                revision.history(),
                number,
                revision.origin().value(),
                folder + "/" + revision.history() + "." + number),
            pointers));
    return parts.getLast();
  }

  private void endHistory() throws IOException {
    for (Part part : parts) {
      save(part);
      if (part.changed) {
        written.add(part.name);
      } else {
        Files.delete(fileOf(part));
      }
    }
    parts.clear();
  }

  private void save(Part part) throws IOException {
    if (part.builder != null) {
      part.builder.writeTo(fileOf(part));
      part.builder = null;
    }
  }

  private Path fileOf(Part part) {
    return root.resolve(part.name.location());
  }
}
