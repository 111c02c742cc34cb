package weft.e2e.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import weft.files.Sha256;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.TreeEntry;
import weft.protocol.BundleWriter;
import weft.protocol.Json;
import weft.protocol.history.Checkin;
import weft.protocol.history.NewRef;
import weft.protocol.history.Position;
import weft.protocol.history.Ref;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeLookup;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.WorkspaceId;

/** A project that a test fills over HTTP alone, as any other program would. */
public final class ApiProject {
  public final String route;
  private final HttpApi api;
  private final WorkspaceId workspace = new WorkspaceId(UUID.randomUUID(), "host:/<b>src</b>");

  public ApiProject(HttpApi api, String name) {
    this.api = api;
    route = "/api/v1/projects/" + name;
  }

  public static byte[] tar(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    BundleWriter bundle = new BundleWriter(out);
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      bundle.add(
          file.getKey(), file.getValue().length, false, stream -> stream.write(file.getValue()));
    }
    bundle.finish();
    return out.toByteArray();
  }

  public ApiProject create(Map<String, String> files) throws IOException {
    return create(
        tar(
            files.entrySet().stream()
                .collect(
                    Collectors.toMap(Map.Entry::getKey, file -> file.getValue().getBytes(UTF_8)))));
  }

  public ApiProject create(byte[] tar) {
    api.upload(route + "/import", tar, JsonNode.class);
    return this;
  }

  /** Adds or changes one file. */
  public Changeset write(String branch, String path, String text, String comment)
      throws IOException {
    return send(checkin(branch, path, null, text, comment, null));
  }

  /** The same on the trunk, with any bytes. */
  public Changeset write(String path, byte[] content, String comment) throws IOException {
    return send(checkin("trunk", path, null, content, comment, null));
  }

  public Changeset move(String from, String path, String comment) throws IOException {
    return send(checkin("trunk", path, from, read("trunk", from), comment, null));
  }

  /** Gives the trunk's file the text that it has on the branch. */
  public Changeset merge(String branch, String path, String comment) throws IOException {
    Position tip = api.get(route + "/position?at=" + branch, Position.class);
    return send(
        checkin(
            "trunk",
            path,
            null,
            read(branch, path),
            comment,
            new Checkin.Merge(tip.branch(), tip.changeset())));
  }

  public byte[] checkin(
      String branch, String path, String from, String text, String comment, Checkin.Merge merge)
      throws IOException {
    return checkin(branch, path, from, text.getBytes(UTF_8), comment, merge);
  }

  private byte[] checkin(
      String branch, String path, String from, byte[] content, String comment, Checkin.Merge merge)
      throws IOException {
    RevisionId base =
        api
            .post(
                route + "/tree/lookup",
                new TreeLookup(branch, List.of(new ProjectPath(from == null ? path : from))),
                Tree.class)
            .entries()
            .stream()
            .map(TreeEntry::revision)
            .findFirst()
            .orElse(null);
    var file =
        new Checkin.NewContent(
            new ProjectPath(path),
            base,
            Mode.FILE,
            Sha256.of(content),
            from == null ? null : new ProjectPath(from),
            null);
    Map<String, byte[]> files = new LinkedHashMap<>();
    files.put(
        Checkin.MANIFEST,
        Json.write(
                new Checkin(
                    UUID.randomUUID(),
                    workspace,
                    new RefName(branch),
                    comment,
                    List.of(file),
                    List.of(),
                    merge,
                    List.of(),
                    null))
            .getBytes(UTF_8));
    files.put(file.sha256(), content);
    return tar(files);
  }

  public String read(String at, String path) throws IOException {
    try (InputStream in = api.open(route + "/content?at=" + at + "&path=" + HttpApi.encode(path))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  public void addRef(Ref.Kind kind, String name, String comment) {
    api.post(route + "/refs", new NewRef(new RefName(name), kind, null, comment));
  }

  public LockRequest locking(String path, String takeOver) {
    return new LockRequest(workspace, null, List.of(new ProjectPath(path)), false, takeOver);
  }

  public void lock(String path, String takeOver) {
    api.post(route + "/locks", locking(path, takeOver));
  }

  private Changeset send(byte[] checkin) {
    return api.upload(route + "/checkins", checkin, Changeset.class);
  }
}
