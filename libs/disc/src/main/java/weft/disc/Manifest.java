package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import weft.model.ManifestEntry;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;

/**
 * MANIFEST.txt: every file of an archive, with the volume that holds it. That can be an earlier
 * archive's. Its entries come by path, with each file's parts in order.
 */
public final class Manifest implements Iterable<ManifestEntry> {
  static final String PATH = "MANIFEST.txt";

  private static final Pattern LINE =
      Pattern.compile(
          "([0-9a-f]{64})\t([0-9]{1,15})\t(444|555)\t([-0-9a-zP]{1,40})\t([0-9]{1,6})\t([^\\x00\t]+)");

  private final ScratchMap<ManifestEntry> entries;
  private boolean intact = true;

  public Manifest(Scratch scratch) {
    entries = scratch.map(ManifestEntry.class);
  }

  public static Manifest of(Scratch scratch, Iterable<ManifestEntry> entries) {
    Manifest manifest = new Manifest(scratch);
    entries.forEach(manifest::add);
    return manifest;
  }

  /** Changes nothing if it has that part of that path. */
  public void add(ManifestEntry entry) {
    entries.add(Keys.of(entry.path(), entry.part()), entry);
  }

  /** False if a line of it was lost. */
  public boolean intact() {
    return intact;
  }

  void markDamaged() {
    intact = false;
  }

  /** Empty if it has no such file. */
  List<ManifestEntry> partsOf(String path) {
    return Sequences.stream(entries.startingWith(Keys.of(path))).toList();
  }

  /** The entries of a project's tree, and then that of its changelog. */
  public Iterable<ManifestEntry> of(String project) {
    return Sequences.concat(
        entries.startingWith(ManifestEntry.treeOf(project)),
        partsOf(ManifestEntry.changelogOf(project)));
  }

  @Override
  public Iterator<ManifestEntry> iterator() {
    return entries.iterator();
  }

  /** Leaves the stream open. */
  public static void write(Iterable<ManifestEntry> entries, OutputStream out) throws IOException {
    for (ManifestEntry entry : entries) {
      out.write(line(entry));
    }
  }

  static byte[] line(ManifestEntry entry) {
    return (String.join(
                "\t",
                entry.sha256(),
                Long.toString(entry.size()),
                entry.executable() ? "555" : "444",
                entry.volume(),
                Integer.toString(entry.part()),
                Sums.escape(entry.path()).replace("\t", "\\t"))
            + "\n")
        .getBytes(UTF_8);
  }

  /** Takes the text of a manifest, and passes on each entry. */
  static LineParser parser(Consumer<ManifestEntry> taker) {
    return new LineParser(
        LINE,
        line -> {
          taker.accept(
              new ManifestEntry(
                  Sums.unescape(line.group(6)),
                  line.group(1),
                  Long.parseLong(line.group(2)),
                  line.group(3).equals("555"),
                  line.group(4),
                  Integer.parseInt(line.group(5))));
          return true;
        });
  }
}
