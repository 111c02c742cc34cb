package weft.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.List;
import weft.files.Durable;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.files.Trees;
import weft.files.Uncached;
import weft.protocol.BundleReader;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.operations.BackupPart;
import weft.protocol.operations.OmittedObject;
import weft.workspace.client.Operations;

/** A copy of a whole server in a directory, in a form that any database and storage takes. */
public record Backup(Path folder) {
  private static final String SUMS = "SHA256SUMS";

  /** Fills a new or empty directory, and reads each part back. */
  public void save(Operations server) throws IOException {
    if (!Trees.isAbsentOrEmpty(folder)) {
      throw Problem.Kind.CONFLICT.because(
          folder + " is not an empty directory", "save to a new one");
    }
    Durable.createDirectories(folder);
    StringBuilder sums = new StringBuilder();
    for (BackupPart part : BackupPart.values()) {
      sums.append(sumLine(save(server, part), part)).append('\n');
    }
    // Last, so that a backup that broke off is never taken for a whole one.
    Durable.replace(folder.resolve(SUMS), sums.toString().getBytes(UTF_8));
  }

  /** Checks every part before it loads any. */
  public void load(Operations server) throws IOException {
    if (!Files.exists(folder.resolve(SUMS))) {
      throw Problem.Kind.INVALID.because(
          folder + " has no " + SUMS + ", so it is not a whole backup", ServerReason.NOT_A_BACKUP);
    }
    String sums = Files.readString(folder.resolve(SUMS), ISO_8859_1);
    for (BackupPart part : BackupPart.values()) {
      if (!sums.contains(sumLine(Sha256.of(fileOf(part)), part))) {
        throw Problem.Kind.INVALID.because(
            fileOf(part) + " does not match " + SUMS, "nothing was loaded; use another copy");
      }
    }
    for (BackupPart part : BackupPart.values()) {
      server.load(part, fileOf(part));
    }
  }

  /** The files that it lacks, because they were damaged on the server. */
  public List<String> omitted() throws IOException {
    try (InputStream in = Files.newInputStream(fileOf(BackupPart.HISTORIES))) {
      BundleReader bundle = new BundleReader(in);
      for (BundleReader.Entry entry; (entry = bundle.next()) != null; ) {
        if (entry.name().equals(OmittedObject.LIST)) {
          return Json.readList(entry.content(), OmittedObject.class).stream()
              .flatMap(object -> object.files().stream())
              .sorted()
              .toList();
        }
      }
    }
    return List.of();
  }

  /** Returns the part's digest. */
  private String save(Operations server, BackupPart part) throws IOException {
    Path file = fileOf(part);
    MessageDigest sent = Sha256.newDigest();
    try (InputStream in = new DigestInputStream(server.backUp(part), sent)) {
      Durable.replace(file, "rw-------", in::transferTo);
    } catch (IOException e) {
      throw Problem.Kind.UNAVAILABLE.because(
          "saving the " + part.word() + " broke off: " + IoErrors.describe(e),
          "the backup is incomplete; check the room here and the service's log, and save it again");
    }
    String sha256 = Sha256.hex(sent);
    try (InputStream written = Uncached.open(file)) {
      if (!Sha256.copy(written, OutputStream.nullOutputStream()).equals(sha256)) {
        throw new IOException(file + " does not read back as it was written; check its disk");
      }
    }
    return sha256;
  }

  private String sumLine(String sha256, BackupPart part) {
    return sha256 + "  " + fileOf(part).getFileName();
  }

  private Path fileOf(BackupPart part) {
    return folder.resolve(part.word() + ".tar");
  }
}
