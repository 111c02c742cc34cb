package weft.convert.svn;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.convert.Commit;
import weft.convert.Content;
import weft.convert.Remarks;
import weft.convert.VersionedTree;
import weft.files.SavedText;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.scratch.Keys;

/** Reads a dump of version 1, 2 or 3 into an {@link SvnRepository}. */
final class DumpLoader {
  private static final int MOST_NAMES_IN_A_PATH = 600;
  private static final Set<String> KEPT =
      Set.of(
          SvnNode.EXECUTABLE,
          SvnNode.SPECIAL,
          SvnNode.NEEDS_LOCK,
          SvnNode.IGNORE,
          SvnNode.GLOBAL_IGNORES);
  private static final Set<String> KEPT_OF_REVISIONS = Set.of("svn:author", "svn:date", "svn:log");
  private static final String WHOLE_DUMP =
      "; a dump must start with the first revision, or be made without --incremental";

  private final DumpInput in;
  private final SvnRepository repository;
  private final VersionedTree<SvnNode> tree;
  private final Remarks remarks;
  private long revision = -1;
  private boolean startsLate;
  private Instant time = Instant.EPOCH;
  private @Nullable String path;

  DumpLoader(DumpInput in, SvnRepository repository, Remarks remarks) {
    this.in = in;
    this.repository = repository;
    this.remarks = remarks;
    tree = repository.tree;
  }

  /** {@code name} is what messages call the dump. */
  void load(String name) throws IOException {
    in.requireDump(name);
    try {
      for (DumpInput.Headers headers = in.headers(); headers != null; headers = in.headers()) {
        read(headers);
        path = null;
      }
    } catch (MalformedDumpException e) {
      throw Problem.Kind.INVALID.because(
          name
              + " cannot be read at byte "
              + in.offset()
              + (revision < 0 ? "" : ", in revision " + revision)
              + (path == null ? "" : ", at " + path)
              + ": "
              + e.getMessage(),
          "nothing was imported; make the dump again, and copy it as bytes");
    }
  }

  private void read(DumpInput.Headers headers) throws IOException {
    long version = headers.number("SVN-fs-dump-format-version");
    String nodePath = headers.get("Node-path");
    if (version == 0 || version > 3) {
      throw new MalformedDumpException(
          "it has format version " + version + ", and Weft reads 1, 2 and 3");
    } else if (headers.get("Revision-number") != null) {
      beginRevision(headers);
    } else if (nodePath != null) {
      path = nodePath;
      readNode(plain(nodePath), headers);
    } else if (version < 0 && headers.get("UUID") == null) {
      throw new MalformedDumpException("a record is neither a revision nor a node");
    }
  }

  private void beginRevision(DumpInput.Headers headers) throws IOException {
    long number = headers.number("Revision-number");
    if (number <= revision) {
      throw new MalformedDumpException("revision " + number + " follows, and is not a later one");
    }
    long expected = Math.max(1, revision + 1);
    if (number > expected) {
      startsLate |= expected == 1;
      remarks.leaveOut(
          "r" + expected + (number - 1 > expected ? " to r" + (number - 1) : ""),
          expected == 1
              ? "the dump starts later, so the history before r" + number + " is missing"
              : "the dump skips that; unless svndumpfilter dropped it, files are wrong from here on, so import a whole dump under another name");
    }
    revision = number;
    requireLengths(headers);
    Map<String, Optional<byte[]>> properties = properties(headers);
    String date = text(properties, "svn:date");
    try {
      time = date.isEmpty() ? time : Instant.parse(date);
    } catch (DateTimeException _) {
      throw new MalformedDumpException("its svn:date is no date");
    }
    if (revision > 0) {
      properties.keySet().stream()
          .filter(key -> !KEPT_OF_REVISIONS.contains(key))
          .forEach(
              key ->
                  remarks.count(
                      "r" + number,
                      "revision",
                      "with the property " + key + ", which Weft does not keep"));
    }
    repository.revisions.add(
        new SvnRepository.Revision(
            number,
            new Commit(
                "r" + number,
                text(properties, "svn:author"),
                time.truncatedTo(ChronoUnit.SECONDS),
                text(properties, "svn:log"))));
  }

  private void readNode(String place, DumpInput.Headers headers) throws IOException {
    if (revision < 0) {
      throw new MalformedDumpException("a node comes before the first revision");
    }
    requireLengths(headers);
    String action = String.valueOf(headers.get("Node-action"));
    boolean exists = tree.has(revision, place);
    if (!Set.of("add", "change", "delete", "replace").contains(action)) {
      throw new MalformedDumpException("its Node-action is missing or unknown");
    } else if (place.isEmpty() && !action.equals("change")) {
      // svnrdump says that it adds the root.
      action = "change";
    } else if (exists == action.equals("add")) {
      throw new MalformedDumpException(
          exists
              ? "it is added, but is there already"
              : "it is changed, but was never added" + WHOLE_DUMP);
    }
    if (action.equals("delete")) {
      tree.remove(revision, place);
      repository.touch(revision, new SvnRepository.Touch(place, true, null, 0));
      in.bytes(Math.max(0, headers.number("Content-length")))
          .transferTo(OutputStream.nullOutputStream());
      return;
    }
    boolean newFile = !action.equals("change") && add(place, headers);
    if (!newFile && tree.isFolder(revision, place)) {
      changeFolder(place, headers);
    } else {
      changeFile(place, newFile ? SvnNode.NEW : requireNonNull(tree.get(revision, place)), headers);
    }
  }

  /** Returns whether it is a file that has no copy to start from. */
  private boolean add(String place, DumpInput.Headers headers) throws IOException {
    String copied = headers.get("Node-copyfrom-path");
    String from = copied == null ? null : plain(copied);
    long fromRevision = headers.number("Node-copyfrom-rev");
    String kind = String.valueOf(headers.get("Node-kind"));
    if (!tree.isFolder(revision, place.substring(0, Math.max(0, place.lastIndexOf('/'))))) {
      // A filtered dump lacks the folders above what it keeps, but a file cannot be one of them.
      if (ProjectPath.foldersOf(place).stream()
          .anyMatch(folder -> tree.get(revision, folder) != null)) {
        throw new MalformedDumpException("it is added below a file");
      } else if (startsLate) {
        throw new MalformedDumpException(
            "it is added to a folder that was never added" + WHOLE_DUMP);
      }
    }
    repository.touch(revision, new SvnRepository.Touch(place, true, from, fromRevision));
    if (from != null) {
      if (fromRevision < 0
          || fromRevision >= revision
          || !tree.copy(revision, place, fromRevision, from)) {
        throw new MalformedDumpException(
            "it is a copy of "
                + from
                + " in revision "
                + fromRevision
                + ", which the dump lacks; dump the whole repository");
      }
    } else if (kind.equals("dir")) {
      tree.makeFolder(revision, place);
    } else if (!kind.equals("file")) {
      throw new MalformedDumpException("its Node-kind is missing or unknown");
    }
    return from == null && kind.equals("file");
  }

  private void changeFolder(String place, DumpInput.Headers headers) throws IOException {
    if (headers.number("Text-content-length") >= 0) {
      throw new MalformedDumpException("it is a folder, but has a text");
    }
    String holder = VersionedTree.join(place, SvnRepository.PROPERTIES);
    SvnNode old = requireNonNullElse(tree.get(revision, holder), SvnNode.NEW);
    SvnNode next = withProperties(place, old, headers);
    if (!next.equals(old)) {
      tree.put(
          revision,
          holder,
          next.with(
              repository.contents.add(out -> out.write(next.ignorePatterns().getBytes(UTF_8)))));
      repository.touch(
          revision,
          new SvnRepository.Touch(
              VersionedTree.join(place, SvnRepository.IGNORE_FILE), false, null, 0));
    } else {
      // The revision still belongs to the folder's branch.
      repository.touch(revision, new SvnRepository.Touch(holder, false, null, 0));
    }
  }

  private void changeFile(String place, SvnNode old, DumpInput.Headers headers) throws IOException {
    SvnNode next = withProperties(place, old, headers);
    long length = headers.number("Text-content-length");
    if (length >= 0) {
      next = next.with(readText(in.bytes(length), old.content(), headers));
    }
    tree.put(revision, place, next);
    repository.touch(revision, new SvnRepository.Touch(place, false, null, 0));
  }

  private Content readText(InputStream text, Content base, DumpInput.Headers headers)
      throws IOException {
    // SHA-1 is the faster, and older dumps have only MD5.
    String stated = headers.get("Text-content-sha1");
    String algorithm = stated == null ? "MD5" : "SHA-1";
    String expected = stated == null ? headers.get("Text-content-md5") : stated;
    MessageDigest digest = digest(algorithm);
    Content content =
        repository.contents.add(
            file -> {
              OutputStream out = new DigestOutputStream(file, digest);
              if (headers.isTrue("Text-delta")) {
                SvnDelta.apply(
                    text,
                    (offset, length) -> repository.contents.open(base, offset, length),
                    base.size(),
                    out);
              } else {
                text.transferTo(out);
              }
            });
    if (expected != null && !expected.equalsIgnoreCase(HexFormat.of().formatHex(digest.digest()))) {
      throw new MalformedDumpException("its content does not match its " + algorithm + " checksum");
    }
    return content;
  }

  private SvnNode withProperties(String place, SvnNode old, DumpInput.Headers headers)
      throws IOException {
    if (headers.number("Prop-content-length") < 0) {
      return old;
    }
    Map<String, Optional<byte[]>> properties = properties(headers);
    properties.forEach(
        (name, value) -> {
          if (value.isPresent() && !KEPT.contains(name)) {
            repository.otherProperties.put(
                Keys.of(name, place), new SvnRepository.PropertyUse(name, place));
          }
        });
    return old.with(properties, headers.isTrue("Prop-delta"));
  }

  private Map<String, Optional<byte[]>> properties(DumpInput.Headers headers) throws IOException {
    long length = headers.number("Prop-content-length");
    return length <= 0 ? Map.of() : in.properties(length);
  }

  private static void requireLengths(DumpInput.Headers headers) throws MalformedDumpException {
    long whole = headers.number("Content-length");
    if (whole >= 0
        && whole
            != Math.max(0, headers.number("Prop-content-length"))
                + Math.max(0, headers.number("Text-content-length"))) {
      throw new MalformedDumpException(
          "its Content-length is not that of its properties and its text");
    }
  }

  private static String plain(String given) throws MalformedDumpException {
    String place = given.replaceAll("^/+|/+$", "");
    List<String> names = List.of(place.split("/", -1));
    if (!place.isEmpty()
        && (names.contains("")
            || names.contains(".")
            || names.contains("..")
            || names.size() > MOST_NAMES_IN_A_PATH
            || place.chars().anyMatch(c -> c < ' '))) {
      throw new MalformedDumpException("'" + given + "' is no path of a repository");
    }
    return place;
  }

  private static String text(Map<String, Optional<byte[]>> properties, String name) {
    return properties.getOrDefault(name, Optional.empty()).map(SavedText::ofStored).orElse("");
  }

  private static MessageDigest digest(String algorithm) {
    try {
      return MessageDigest.getInstance(algorithm);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has " + algorithm, e);
    }
  }
}
