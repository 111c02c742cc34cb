package weft.disc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.disc.iso.FileTree;
import weft.disc.iso.IsoFile;
import weft.disc.iso.IsoImage;
import weft.disc.iso.IsoReader;
import weft.disc.parity.SectorSource;
import weft.model.ManifestEntry;
import weft.scratch.Scratch;
import weft.scratch.Sequences;
import weft.testing.Command;
import weft.testing.Needs;

class ArchiveTest {
  @TempDir Path dir;

  @Test
  void otherProgramsReadExactNamesAndModes() throws Exception {
    Sample sample =
        new Sample(dir, "p")
            .with("SCCS/s.Makefile", "SCCS/s.makefile", "SCCS/s.naïve 日本.c", "a\nb", "a\\n", "cr\r")
            .with("é".repeat(126) + "x", "d".repeat(253) + "/f", "deep/".repeat(40) + "s.x")
            .with("SCCS/s.run", new byte[300_000], true)
            .with("empty", new byte[0], false);
    for (int length = 100; length <= 253; length++) {
      sample.with("lengths/" + "n".repeat(length));
    }

    Path copy = assertEveryReaderAgrees(sample);

    assertThat(copy.resolve("WEFT-DISC.txt"))
        .hasContent(
            "weft-disc 2\nvolume 2027-03-04-00000007-1\nset 1\narchive 00000007-0000-0000-0000-000000000070\nmade 2027-03-04T02:00:05Z\nplan default\nmanifest "
                + HexFormat.of()
                    .formatHex(
                        MessageDigest.getInstance("SHA-256")
                            .digest(Files.readAllBytes(copy.resolve("MANIFEST.txt"))))
                + "\nproject p changeset 7 digest "
                + "ab".repeat(32));
    assertThat(copy.resolve("MANIFEST.txt"))
        .content()
        .contains(
            "\t300000\t555\t2027-03-04-00000007-1\t0\tprojects/p/SCCS/s.run\n",
            "\tprojects/p/a\\nb\n");
    assertThat(copy.resolve("README.txt")).content().contains("sha256sum", "xorriso", "get -k");
    assertThat(Files.getLastModifiedTime(copy.resolve("README.txt")).toInstant())
        .isEqualTo(Sample.MADE);
  }

  @Test
  void noNameOnADiscIsOneThatLinuxCutsAndTheLongOnesStillComeBack() throws IOException {
    Sample sample =
        new Sample(dir, "p")
            .with("é".repeat(127), "d".repeat(255) + "/f")
            .with("a".repeat(255), new byte[3], false)
            .with("b".repeat(254), new byte[3], true)
            .with("c".repeat(255), new byte[0], true);
    Path image = sample.image();
    Path copy = dir.resolve("copy");

    Command.of(
            Needs.program("xorriso", "xorriso"),
            "-osirrox",
            "on",
            "-indev",
            image,
            "-extract",
            "/",
            copy)
        .succeed();
    Command.of("sha256sum", "--strict", "-c", "SHA256SUMS").in(copy).succeed();

    assertThat(Sample.treeAt(copy).keySet()).allMatch(path -> path.length() < 100);
    assertThat(Night.restore(image, dir.resolve("restored")).damage()).isEmpty();
    assertThat(Sample.treeAt(dir.resolve("restored"))).isEqualTo(sample.tree());
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void randomTreesComeBackTheSame(long seed) throws IOException {
    assertEveryReaderAgrees(Sample.random(dir, seed));
  }

  private Path assertEveryReaderAgrees(Sample sample) throws IOException {
    Path image = sample.image();
    Path copy = dir.resolve("copy");
    Path xorriso = Needs.program("xorriso", "xorriso");
    Command.Result extracted =
        Command.of(xorriso, "-osirrox", "on", "-indev", image, "-extract", "/", copy).succeed();
    assertThat(extracted.err()).doesNotContain("WARNING", "SORRY");
    assertThat(Sample.treeAt(copy.resolve("projects/p"))).isEqualTo(sample.tree());

    String checked =
        Command.of("sha256sum", "--strict", "-c", "SHA256SUMS").in(copy).succeed().out();
    assertThat(checked.split(": OK\n", -1)).hasSize(Sample.treeAt(copy).size());

    assertThat(Night.restore(image, dir.resolve("restored")).damage()).isEmpty();
    assertThat(Sample.treeAt(dir.resolve("restored"))).isEqualTo(sample.tree());

    List<String> primary = list(image, "-f");
    assertThat(primary).doesNotHaveDuplicates().hasSameSizeAs(list(image, "-fJ"));
    // isoinfo shows only Latin letters, so xorriso judges whether Joliet's names are unique.
    String joliet =
        Command.of(xorriso, "-read_fs", "norock", "-indev", image, "-find", "/", "-mindepth", "1")
            .succeed()
            .out();
    assertThat(joliet.toUpperCase(Locale.ROOT).lines())
        .doesNotHaveDuplicates()
        .hasSameSizeAs(primary);
    return copy;
  }

  @Test
  void jolietNamesAreKeptWhereTheyFitAndOtherwiseMadeUnique() throws IOException {
    String stem = "x".repeat(62);
    Path image =
        new Sample(dir, "p")
            .with("Read Me.txt", "read me.txt", "what?", "é.c", "dot.")
            .with(stem + ".c", stem + "a.c", stem + "b.c")
            .image();

    assertThat(list(image, "-fJ"))
        .filteredOn(path -> path.startsWith("/projects/p/"))
        .map(path -> path.substring("/projects/p/".length()))
        .containsExactlyInAnyOrder(
            "Read Me.txt",
            "read me_1.txt",
            "what_",
            "é.c",
            "dot_",
            stem + ".c",
            "x".repeat(60) + "_2.c",
            "x".repeat(60) + "_3.c");
  }

  @Test
  void thePathTableListsDirectoriesByLevelUnderTheirParents() throws IOException {
    Path image = new Sample(dir, "p").with("b/x", "a/c/x").image();

    assertThat(list(image, "-p").stream().skip(1))
        .map(
            line ->
                line.strip().replaceAll(" +", " ").replaceFirst(" [0-9a-f]+( |$)(?=[A-Z]|$)", " "))
        .map(String::strip)
        .containsExactly(
            "1: 1", "2: 1 FORMAT", "3: 1 PROJECTS", "4: 3 P", "5: 4 A", "6: 4 B", "7: 5 C");
  }

  private static List<String> list(Path image, String options) {
    Path isoinfo = Needs.program("isoinfo", "genisoimage");
    Command command =
        options.endsWith("J")
            ? Command.of(isoinfo, "-J", "-j", "iso8859-1", "-f", "-i", image)
            : Command.of(isoinfo, options, "-i", image);
    return new String(command.succeed().bytes(), ISO_8859_1).lines().toList();
  }

  @Test
  void theSameFilesInAnyOrderGiveTheSameImage() throws IOException {
    Sample sample = Sample.random(dir, 9);
    Night night = Night.of(0, 7, Night.DVD, null, sample);
    ArchiveHeading heading =
        new ArchiveHeading(
            new UUID(7L << 32, 'p'),
            Sample.MADE,
            "default",
            null,
            List.of(new ArchiveHeading.Project("p", 7, "ab".repeat(32))));
    Archive reversed =
        new Archive(
            heading,
            Manifest.of(
                Scratch.inMemory(),
                Sequences.stream(night.archive().manifest()).toList().reversed()),
            false,
            null);

    assertThat(new Night(reversed, dir).images().getFirst())
        .hasSameBinaryContentAs(night.images().getFirst())
        .hasSize(reversed.sectors(reversed.volumes().getFirst()) * 2048);
  }

  @Test
  void contentThatDoesNotMatchItsDigestIsNotMastered() throws IOException {
    Sample sample = new Sample(dir, "p").with("a");
    Files.writeString(dir.resolve(sample.files().getFirst().sha256()), "content of b");

    assertThatThrownBy(sample::image).hasMessageContainingAll("projects/p/a", "does not match");
  }

  @Test
  void whatADiscCannotHoldIsRefusedByName() {
    for (String path : List.of("../x", "a//b", "a/.", "n".repeat(256), "a\0b")) {
      assertThatThrownBy(() -> new Sample(dir, "p").with(path).image())
          .hasMessageContainingAll(path, "a name on a disc is");
    }
    assertThatThrownBy(() -> new Sample(dir, "p").with("a", "a/b").image())
        .hasMessageContaining("a/b: another file or directory");
    assertThatThrownBy(() -> treeOf(List.of(new IsoFile("big", 121L << 30, false))))
        .hasMessage("big: a disc holds at most 120 GiB");
    List<IsoFile> wide =
        IntStream.range(0, 65_535).mapToObj(i -> new IsoFile(i + "/f", 0, false)).toList();
    assertThatThrownBy(() -> treeOf(wide)).hasMessageContaining("65535 directories");
  }

  @Test
  void aFileOverFourGigabytesIsOneFileToXorrisoAndToUs() throws IOException {
    Needs.program("xorriso", "xorriso");
    long size = (9L << 30) + 5;
    Path image = dir.resolve("large.iso");
    try (FileChannel channel =
        FileChannel.open(
            image, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.READ)) {
      new IsoImage(
              "X",
              Sample.MADE,
              treeOf(List.of(new IsoFile("large", size, false))),
              (_, _) -> channel.position(channel.position() + size),
              0)
          .writeTo(Channels.newOutputStream(channel));
      assertThat(new IsoReader(SectorSource.of(channel), Scratch.inMemory()).file("large").size())
          .isEqualTo(size);
    }
    assertThat(Command.of("xorriso", "-indev", image, "-lsl", "/").succeed().out())
        .containsOnlyOnce("large")
        .contains(" " + size + " ");
  }

  @Test
  void aFolderTooLargeToNameInMemoryIsWholeUnderBothSetsOfNames() throws IOException {
    List<IsoFile> files =
        IntStream.range(0, 20_500)
            .mapToObj(i -> new IsoFile("wide/" + "n".repeat(i % 200) + i, 0, false))
            .toList();
    Path image = dir.resolve("wide.iso");
    new IsoImage("X", Sample.MADE, treeOf(files), (_, _) -> {}, 0).writeTo(image);

    assertThat(Set.copyOf(list(image, "-fR")))
        .hasSize(files.size() + 1)
        .contains("/" + files.getLast().path(), "/" + files.get(199).path());
    assertThat(Set.copyOf(list(image, "-fJ"))).hasSize(files.size() + 1);
  }

  @Test
  void moreFoldersThanADiscHoldsGoOnTheNextVolume() throws IOException {
    Manifest files = new Manifest(Scratch.inMemory());
    for (int i = 0; i < 70_000; i++) {
      files.add(ManifestEntry.unplaced("projects/p/" + i + "/f", "0".repeat(64), 0, false));
    }
    ArchiveHeading heading =
        new ArchiveHeading(
            new UUID(1, 1),
            Sample.MADE,
            "default",
            null,
            List.of(new ArchiveHeading.Project("p", 7, "ab".repeat(32))));

    assertThat(
            Spanning.layOut(
                    heading,
                    files,
                    new Manifest(Scratch.inMemory()),
                    Night.DVD,
                    false,
                    null,
                    Scratch.inMemory())
                .volumes())
        .hasSize(2);
  }

  private static FileTree treeOf(List<IsoFile> files) throws IOException {
    FileTree tree = new FileTree(Scratch.inMemory());
    for (IsoFile file : files) {
      tree.add(file);
    }
    return tree;
  }
}
