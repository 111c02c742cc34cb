package weft.history.checkin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Sha256;
import weft.history.objects.Lease;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.BundleReader;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.accounts.Rights;
import weft.protocol.history.Checkin;
import weft.service.http.JsonBody;

/** A check-in with the contents that came with it, which match their digests. */
record Upload(
    ProjectName project, String user, Rights rights, Checkin checkin, Map<String, Path> contents) {
  static Upload receive(
      ProjectName project, String user, Rights rights, InputStream body, Lease lease)
      throws IOException {
    BundleReader bundle = new BundleReader(body);
    BundleReader.Entry entry = bundle.nextWithinLimits();
    if (entry == null || !nameOf(entry).equals(Checkin.MANIFEST)) {
      throw Problem.Kind.INVALID.because(
          "the first file of a check-in's tar stream must be " + Checkin.MANIFEST);
    }
    // The manifest is parsed last, so that it takes no memory while the contents come.
    try (JsonBody manifest = new JsonBody(entry.content())) {
      Path folder = lease.newScratchFile();
      Map<String, Path> contents = new HashMap<>();
      String mismatched = receiveContents(bundle, contents, folder, lease);
      Checkin checkin = manifest.parse(Checkin.class);
      Stream.concat(
              checkin.files().stream()
                  .flatMap(
                      file -> Stream.of(file.path(), requireNonNullElse(file.from(), file.path()))),
              checkin.removed().stream().map(Checkin.Removal::path))
          .forEach(path -> rights.writable().require(path, "change"));
      Map<String, ProjectPath> wanted = new HashMap<>();
      checkin.files().forEach(file -> wanted.putIfAbsent(file.sha256(), file.path()));
      if (Files.exists(folder)) {
        try (Stream<Path> files = Files.list(folder)) {
          files.forEach(file -> contents.put(file.getFileName().toString(), file));
        }
      }
      Stream.concat(Stream.ofNullable(mismatched), contents.keySet().stream())
          .filter(name -> !wanted.containsKey(name))
          .findFirst()
          .ifPresent(
              name -> {
                throw Problem.Kind.INVALID.because(
                    name + " is not the SHA-256 of a file in " + Checkin.MANIFEST);
              });
      if (mismatched != null) {
        throw Problem.Kind.INVALID.because(
            "the content of " + wanted.get(mismatched) + " does not match its SHA-256",
            "it may have changed while it was sent; check in again");
      }
      return new Upload(project, user, rights, checkin, contents);
    }
  }

  /**
   * Notes the first few in {@code first}, and stores the others in the folder under their names, so
   * that they take no memory. It stops at one whose name is not its digest, and returns that name.
   */
  private static @Nullable String receiveContents(
      BundleReader bundle, Map<String, Path> first, Path folder, Lease lease) throws IOException {
    for (BundleReader.Entry entry; (entry = bundle.nextWithinLimits()) != null; ) {
      String name = nameOf(entry);
      if (!Sha256.isDigest(name)) {
        return name;
      }
      lease.requireRoom("the content " + name, entry.size());
      if (!first.containsKey(name) && lease.needsNoFolder()) {
        first.put(name, lease.newScratchFile());
      }
      Path file = first.get(name);
      if (file == null) {
        file = (Files.exists(folder) ? folder : Files.createDirectory(folder)).resolve(name);
      }
      try (OutputStream out = Files.newOutputStream(file)) {
        if (!Sha256.copy(entry.content(), out).equals(name)) {
          return name;
        }
      }
    }
    return null;
  }

  /** Tells a retry from another check-in under the same id. */
  String fingerprint() {
    return Sha256.of(Json.write(List.of(project, user, checkin)).getBytes(UTF_8));
  }

  private static String nameOf(BundleReader.Entry entry) {
    return entry.name().replaceFirst("^\\./", "");
  }
}
