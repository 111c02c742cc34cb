package weft.history.imports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.history.checkin.Server.APP;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.files.Sha256;
import weft.history.checkin.Server;
import weft.history.projects.ProjectTables;
import weft.model.ProjectName;
import weft.model.Sid;
import weft.protocol.history.Ref;
import weft.sccs.SFile;
import weft.sccs.format.NewDelta;
import weft.testing.Command;
import weft.testing.Needs;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class DatedTreeTest {
  private static final ZoneId ZONE = ZoneId.of("America/Los_Angeles");
  private static final LocalDateTime START = LocalDateTime.parse("1990-06-01T12:00:00");
  private static final ProjectName COPY = new ProjectName("copy");

  @Parameter Engine engine;
  @TempDir Path scratch;
  private Server server;
  private final Map<String, String> sFiles = new TreeMap<>();

  @BeforeEach
  void start() throws IOException {
    server = new Server(engine, scratch);
  }

  @Test
  void aTreeAtADateIsWhatCsscGetsWithThatCutoffAlsoOnceRestoredOrUpgraded() throws IOException {
    Random random = new Random(1);
    List<LocalDateTime> times = new ArrayList<>();
    for (int file = 0; file < 6; file++) {
      LocalDateTime time = START;
      for (int delta = 0; delta < 6; delta++) {
        time = time.plusSeconds(1 + random.nextInt(50_000));
        add("f" + file, time, "comment " + random.nextInt(3));
        times.addAll(List.of(time, time.minusSeconds(1)));
      }
    }
    times.remove(times.stream().min(LocalDateTime::compareTo).orElseThrow());
    Map<LocalDateTime, Map<String, String>> expected = new TreeMap<>();
    times.forEach(time -> expected.put(time, classicTreeAt(time)));

    server.importTree(APP, ZONE, sFiles);
    assertThat(server.changesets(APP)).hasSizeLessThan(25);
    expected.forEach(
        (time, tree) -> assertThat(treeAt(APP, time)).as("at %s", time).isEqualTo(tree));

    server.importTree(COPY, ZoneId.of("Asia/Kolkata"), server.export(APP));
    expected.forEach(
        (time, tree) -> assertThat(treeAt(COPY, time)).as("restored, at %s", time).isEqualTo(tree));

    server.database.update(
        sql -> {
          sql.execute("update revision set made = null");
          sql.execute("update project set dated = false");
        });
    assertThat(times).anyMatch(time -> !treeAt(APP, time).equals(expected.get(time)));
    new OwnTimesUpgrade(server.database, server.objects).run();
    expected.forEach(
        (time, tree) -> assertThat(treeAt(APP, time)).as("upgraded, at %s", time).isEqualTo(tree));
  }

  @Test
  void aRevisionHasItsOwnTimeAndNoTagIsMadeInsideAChangeset() throws IOException {
    add("a", START.withHour(23), "one change");
    add("b", START.withHour(1).plusDays(1), "one change");
    server.importTree(APP, ZoneOffset.UTC, sFiles);
    long history = server.tree(APP).get("b").history();

    assertThat(server.changesets(APP)).hasSize(1);
    assertThat(server.<List<ProjectTables.Made>>read(tables -> tables.revisions(history)))
        .extracting(ProjectTables.Made::time)
        .containsExactly(Instant.parse("1990-06-02T01:00:00Z"));
    assertThat(server.tree(APP, "trunk@1990-06-01T23:59:59Z")).containsOnlyKeys("a");
    assertThatThrownBy(() -> server.make(Ref.Kind.TAG, "half", "trunk@1990-06-01T23:59:59Z"))
        .hasMessageContaining("only some deltas of an imported changeset");
    server.make(Ref.Kind.TAG, "whole", "trunk@1990-06-02T23:59:59Z");
    assertThat(server.tree(APP, "whole")).containsOnlyKeys("a", "b");
  }

  @Test
  void aDeltaDatedInTheFutureHidesNoLaterCheckin() throws IOException {
    add("a", START, "first");
    add("a", START.withYear(2068), "a wrong clock");
    server.importTree(APP, ZoneOffset.UTC, sFiles);
    server.checkIn(Map.of("b", "new\n"));

    assertThat(server.tree(APP, "trunk@" + Instant.now())).containsOnlyKeys("a", "b");
  }

  private void add(String name, LocalDateTime time, String comment) throws IOException {
    Path file = scratch.resolve("s." + name);
    Path next = scratch.resolve("next");
    Path content = Files.writeString(scratch.resolve("content"), name + time + "\n");
    if (Files.exists(file)) {
      SFile old = SFile.read(file);
      old.addDelta(
          old.tip().orElseThrow(),
          new NewDelta(old.tip().orElseThrow().sid().next(), "user1", time, comment),
          content,
          next);
      Files.delete(file);
    } else {
      SFile.create(new NewDelta(Sid.FIRST, "user1", time, comment), content, next);
    }
    sFiles.put("SCCS/s." + name, Files.readString(Files.move(next, file), ISO_8859_1));
  }

  /** The SHA-256 of each file that had a delta by then. */
  private Map<String, String> classicTreeAt(LocalDateTime time) {
    Map<String, String> tree = new TreeMap<>();
    for (String location : sFiles.keySet()) {
      String name = location.substring("SCCS/s.".length());
      byte[] text =
          Command.of(
                  Needs.cssc("get"),
                  "-s",
                  "-k",
                  "-p",
                  "-c" + DateTimeFormatter.ofPattern("yyMMddHHmmss").format(time),
                  "s." + name)
              .in(scratch)
              .run()
              .bytes();
      if (text.length > 0) {
        tree.put(name, Sha256.of(text));
      }
    }
    return tree;
  }

  private Map<String, String> treeAt(ProjectName project, LocalDateTime time) {
    Map<String, String> tree = new TreeMap<>();
    server
        .tree(project, "trunk@" + time.atZone(ZONE).toInstant())
        .forEach((path, entry) -> tree.put(path, entry.sha256()));
    return tree;
  }
}
