package weft.history.checkin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.files.Sha256;
import weft.history.objects.Lease;
import weft.protocol.BundleReader;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.Checkin;

/** A check-in with the contents that came with it, which match their digests. */
record Upload(ProjectName project, String user, Checkin checkin, Map<String, Path> contents) {
  static Upload receive(ProjectName project, String user, InputStream body, Lease lease)
      throws IOException {
    BundleReader bundle = new BundleReader(body);
    BundleReader.Entry entry = bundle.nextWithinLimits();
    if (entry == null || !nameOf(entry).equals(Checkin.MANIFEST)) {
      throw Problem.Kind.INVALID.because(
          "the first file of a check-in's tar stream must be " + Checkin.MANIFEST);
    }
    Checkin checkin = Json.readRequest(entry.content(), Checkin.class);
    Map<String, ProjectPath> wanted = new HashMap<>();
    checkin.files().forEach(file -> wanted.putIfAbsent(file.sha256(), file.path()));
    Map<String, Path> contents = new HashMap<>();
    while ((entry = bundle.nextWithinLimits()) != null) {
      String name = nameOf(entry);
      if (!wanted.containsKey(name)) {
        throw Problem.Kind.INVALID.because(
            name + " is not the SHA-256 of a file in " + Checkin.MANIFEST);
      }
      Path file = lease.newScratchFile();
      try (OutputStream out = Files.newOutputStream(file)) {
        if (!Sha256.copy(entry.content(), out).equals(name)) {
          throw Problem.Kind.INVALID.because(
              "the content of " + wanted.get(name) + " does not match its SHA-256",
              "it may have changed while it was sent; check in again");
        }
      }
      contents.put(name, file);
    }
    return new Upload(project, user, checkin, contents);
  }

  /** Tells a retry from another check-in under the same id. */
  String fingerprint() {
    return Sha256.of(Json.write(List.of(project, user, checkin)).getBytes(UTF_8));
  }

  private static String nameOf(BundleReader.Entry entry) {
    return entry.name().replaceFirst("^\\./", "");
  }
}
