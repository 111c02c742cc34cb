package weft.history.imports;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.files.Sha256;
import weft.history.large.LargeStore;
import weft.history.objects.Lease;
import weft.history.objects.StoredObject;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.protocol.BundleReader;
import weft.protocol.Json;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.history.ImportFile;
import weft.protocol.history.ImportReport;
import weft.sccs.Fingerprint;
import weft.sccs.SFile;
import weft.sccs.Settings;
import weft.sccs.edit.FirstRevision;
import weft.sccs.format.NewDelta;
import weft.sccs.tree.Pointers;
import weft.sccs.tree.TreeLayout;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.service.database.Batches;

/** Stores the files of one bundle, and adds them to an import a batch at a time. */
final class ImportUpload {
  static final String PLAIN_COMMENT = "Import plain files";

  /** Leaves room for the attic's prefix, and for the folder that a disc or a user adds. */
  private static final int LOCATION_BYTES = 2 * ProjectPath.PATH_BYTES;

  private static final int NAME_BYTES = 255;
  private static final long BYTES_PER_BATCH = 64 << 20;

  private static final int WOVEN_IN_MEMORY = 64 << 10;

  private final ImportSessions sessions;
  private final ImportSessions.Session session;
  private final Lease lease;
  private final LargeStore large;
  private final NewDelta firstDelta;
  private final List<SourceFile> batch = new ArrayList<>();
  private final Findings findings;
  private Map<String, String> logins = Map.of();
  private long bytes;

  ImportUpload(
      ImportSessions sessions,
      ImportSessions.Session session,
      Lease lease,
      LargeStore large,
      Findings findings) {
    this.large = large;
    this.sessions = sessions;
    this.session = session;
    this.lease = lease;
    this.findings = findings;
    firstDelta =
        new NewDelta(
            Sid.FIRST,
            session.user(),
            LocalDateTime.ofInstant(session.begun(), ZoneOffset.UTC),
            PLAIN_COMMENT);
  }

  void receive(InputStream body) throws IOException {
    BundleReader bundle = new BundleReader(body);
    try (Scratch scratch = Scratch.onDisk()) {
      ScratchMap<Boolean> seen = scratch.map(Boolean.class);
      for (var entry = bundle.nextWithinLimits();
          entry != null;
          entry = bundle.nextWithinLimits()) {
        String location =
            entry.name().startsWith("./")
                ? entry.name().replaceFirst("^(\\./)+", "")
                : entry.name();
        String fault = faultOf(entry, location);
        if (fault != null) {
          findings.leftOut(location, fault);
        } else if (!seen.add(location, true)) {
          throw Problem.Kind.INVALID.because(location + " is in the tar stream twice");
        } else if (location.equals(ImportReport.LOGINS)) {
          logins = Json.readRequest(entry.content(), ImportReport.Logins.class).users();
        } else {
          add(entry, location);
        }
      }
    }
    flush();
  }

  /** From the bundle's {@link ImportReport#LOGINS}, if it had one. */
  Map<String, String> logins() {
    return logins;
  }

  private static @Nullable String faultOf(BundleReader.Entry entry, String location) {
    List<String> names = List.of(location.split("/", -1));
    if (names.contains("..") || names.contains(".") || names.contains("")) {
      throw Problem.Kind.INVALID.because(
          "'" + entry.name() + "' is not a plain path inside the tree",
          "pack the tree with tar -C DIR .");
    }
    int prefix =
        location.startsWith(TreeLayout.keptInAttic("")) ? TreeLayout.keptInAttic("").length() : 0;
    if (location.indexOf('\uFFFD') >= 0 || location.indexOf(0) >= 0) {
      return ImportReport.NOT_TEXT;
    } else if (bytes(location) - prefix > LOCATION_BYTES
        || names.stream().anyMatch(name -> bytes(name) > NAME_BYTES)) {
      return "its path is too long";
    }
    return entry.symlink() && entry.size() > Limits.LINK_BYTES ? "its target is too long" : null;
  }

  private void add(BundleReader.Entry entry, String location) throws IOException {
    if (entry.size() <= WOVEN_IN_MEMORY && !TreeLayout.isInSccsFolder(location)) {
      byte[] content = entry.content().readNBytes((int) entry.size());
      byte[] sFile = FirstRevision.sFileOf(firstDelta, content);
      add(
          entry,
          location,
          Sha256.of(content),
          lease.stage(Files.write(lease.newScratchFile(), sFile), Sha256.of(sFile)));
      return;
    }
    lease.requireRoom(location, entry.size());
    Path file = lease.newScratchFile();
    String sha256;
    try (OutputStream out = Files.newOutputStream(file)) {
      sha256 = Sha256.copy(entry.content(), out);
    }
    Path object = file;
    if (!TreeLayout.isInSccsFolder(location)) {
      object = lease.newScratchFile();
      Settings settings = Settings.empty();
      if (LargeStore.takes(file)) {
        large.add(file, sha256, null);
        Files.write(file, Pointers.text(new Fingerprint(sha256, entry.size())));
        settings.describeFirst(Pointers.MARK);
      }
      SFile.create(firstDelta, settings, file, object);
      Files.delete(file);
    }
    add(entry, location, sha256, lease.stage(object));
  }

  private void add(BundleReader.Entry entry, String location, String sha256, StoredObject object)
      throws IOException {
    Mode mode = entry.symlink() ? Mode.SYMLINK : entry.executable() ? Mode.EXECUTABLE : Mode.FILE;
    batch.add(
        new SourceFile(
            new ImportFile(location, sha256, mode, entry.writable()), entry.size(), object));
    bytes += entry.size();
    if (batch.size() == Batches.ROWS || bytes > BYTES_PER_BATCH) {
      flush();
    }
  }

  private void flush() throws IOException {
    lease.publish();
    sessions.add(session, batch);
    batch.clear();
    bytes = 0;
  }

  private static int bytes(String text) {
    return text.getBytes(UTF_8).length;
  }
}
