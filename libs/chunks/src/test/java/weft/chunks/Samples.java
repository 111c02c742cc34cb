package weft.chunks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import weft.files.Sha256;

/** Seeded contents, and a store of packs in a folder. */
final class Samples implements ChunkSender.Store {
  private record Place(String pack, Frame frame) {}

  private final Path folder;
  private final Map<ChunkDigest, Place> places = new ConcurrentHashMap<>();
  final AtomicLong received = new AtomicLong();

  Samples(Path folder) {
    this.folder = folder;
  }

  /** Stretches of noise, of zeros and of text, as disk images and programs have. */
  static byte[] mixed(Random random, int size) {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    for (int at = 0; at < size; at += random.nextInt(1, 2 << 20)) {
      int end = Math.min(size, at + random.nextInt(1 << 20));
      int spread = random.nextBoolean() ? 1 : 16;
      for (int n = at; n < end; n++) {
        bytes[n] = (byte) random.nextInt(spread);
      }
    }
    return bytes;
  }

  static byte[] noise(Random random, int size) {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    return bytes;
  }

  /** With {@code removed} bytes at a random place replaced by {@code added} new ones. */
  static byte[] edited(Random random, byte[] bytes, int removed, int added) {
    int at = random.nextInt(bytes.length - removed);
    return ByteBuffer.allocate(bytes.length - removed + added)
        .put(bytes, 0, at)
        .put(noise(random, added))
        .put(bytes, at + removed, bytes.length - at - removed)
        .array();
  }

  static Scan scan(byte[] bytes) throws IOException {
    return Scan.of(new ByteArrayInputStream(bytes));
  }

  void send(byte[] content) throws IOException {
    try (FileChannel file = FileChannel.open(Files.write(folder.resolve("sent"), content))) {
      ChunkSender.send(file, scan(content), this);
    }
  }

  /** Sends it, and packs its new chunks again on the earlier content. Returns their bytes then. */
  long sendLike(byte[] earlier, byte[] content) throws IOException {
    Set<String> old = places.values().stream().map(Place::pack).collect(Collectors.toSet());
    send(content);
    try (DeltaPacker packer = new DeltaPacker(listOf(earlier), this::open)) {
      for (String pack :
          places.values().stream()
              .map(Place::pack)
              .filter(name -> !old.contains(name))
              .distinct()
              .toList()) {
        if (packer.repack(
            pack,
            smaller ->
                write(smaller)
                    .forEach(
                        frame ->
                            places.put(
                                frame.chunk().digest(), new Place(Sha256.of(smaller), frame))))) {
          Files.delete(folder.resolve(pack));
        }
      }
    }
    assemble(scan(content));
    return places.values().stream()
        .map(Place::pack)
        .filter(name -> !old.contains(name))
        .distinct()
        .mapToLong(name -> folder.resolve(name).toFile().length())
        .sum();
  }

  private List<Frame> write(byte[] pack) throws IOException {
    Files.write(folder.resolve(Sha256.of(pack)), pack);
    try (PackReader reader = new PackReader(this::open)) {
      return reader.check(Sha256.of(pack)).frames();
    }
  }

  RangeList listOf(byte[] content) throws IOException {
    return RangeList.open(folder.resolve(Sha256.of(content) + ".list"));
  }

  FileChannel open(String pack) throws IOException {
    return FileChannel.open(folder.resolve(pack));
  }

  @Override
  public List<Integer> missing(List<ChunkDigest> digests) {
    return IntStream.range(0, digests.size())
        .filter(n -> !places.containsKey(digests.get(n)))
        .boxed()
        .toList();
  }

  @Override
  public void add(ByteArrayOutputStream buffer) throws IOException {
    byte[] pack = buffer.toByteArray();
    String name = Sha256.of(pack);
    received.addAndGet(pack.length);
    for (Frame frame : write(pack)) {
      assertThat(places.put(frame.chunk().digest(), new Place(name, frame)))
          .as("a chunk is sent once")
          .isNull();
    }
  }

  @Override
  public Optional<String> assemble(Scan content) throws IOException {
    Path draft = folder.resolve("list");
    try (RangeListWriter list =
        new RangeListWriter(Files.newOutputStream(draft), "0".repeat(64), content.size())) {
      for (Chunk chunk : content.chunks()) {
        Place place = places.get(chunk.digest());
        list.add(place.pack, place.frame.offset(), place.frame.length());
      }
    }
    ContentDigests read =
        ContentDigests.read(
            RangeList.open(draft),
            this::open,
            new CheckedChunks(),
            OutputStream.nullOutputStream());
    assertThat(read.ofChunkList()).isEqualTo(Sha256.of(content.digests()));
    RangeListWriter.setSha256(draft, read.sha256());
    Files.move(draft, folder.resolve(read.sha256() + ".list"), StandardCopyOption.REPLACE_EXISTING);
    return Optional.of(read.sha256());
  }
}
