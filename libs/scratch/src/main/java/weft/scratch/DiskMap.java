package weft.scratch;

import java.nio.ByteBuffer;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One table of a {@link DiskScratch}. */
final class DiskMap<V> implements ScratchMap<V> {
  private static final int ROWS_PER_PAGE = 500;
  private static final int BYTES_PER_PAGE = 1 << 20;

  /** Starts a character that is not ASCII. */
  private static final byte WIDE = (byte) 0x80;

  /** Sorts after the first byte of every character. */
  private static final byte PAST_ALL = (byte) 0x81;

  private final RecordCodec<V> codec;
  private final PreparedStatement select;
  private final PreparedStatement replace;
  private final PreparedStatement insert;
  private final PreparedStatement delete;
  private final PreparedStatement range;

  DiskMap(DiskScratch database, String table, RecordCodec<V> codec) {
    this.codec = codec;
    select = database.prepare("select v from " + table + " where k = ?");
    replace = database.prepare("insert or replace into " + table + " values (?, ?)");
    insert = database.prepare("insert or ignore into " + table + " values (?, ?)");
    delete = database.prepare("delete from " + table + " where k = ?");
    range = database.prepare("select k, v from " + table + " where k >= ? and k < ? order by k");
  }

  @Override
  public @Nullable V get(String key) {
    try {
      select.setBytes(1, bytes(key));
      try (ResultSet row = select.executeQuery()) {
        return row.next() ? codec.decode(row.getBytes(1)) : null;
      }
    } catch (SQLException e) {
      throw DiskScratch.failure(e);
    }
  }

  @Override
  public void put(String key, V value) {
    update(replace, bytes(key), codec.encode(value));
  }

  @Override
  public boolean add(String key, V value) {
    return update(insert, bytes(key), codec.encode(value)) == 1;
  }

  @Override
  public void remove(String key) {
    update(delete, bytes(key));
  }

  @Override
  public Iterable<V> startingWith(String prefix) {
    byte[] first = bytes(prefix);
    byte[] end = followedBy(first, PAST_ALL);
    Iterable<Map.Entry<byte[], V>> rows =
        Sequences.paged(
            last ->
                page(
                    last == null ? first : followedBy(last.getKey(), (byte) 0),
                    end,
                    ROWS_PER_PAGE));
    return () -> Sequences.stream(rows).map(Map.Entry::getValue).iterator();
  }

  @Override
  public Iterator<V> iterator() {
    return startingWith("").iterator();
  }

  @Override
  public @Nullable V firstFrom(String key, String prefix) {
    List<Map.Entry<byte[], V>> found = page(bytes(key), followedBy(bytes(prefix), PAST_ALL), 1);
    return found.isEmpty() ? null : found.getFirst().getValue();
  }

  List<V> valuesFrom(String key, int most) {
    return page(bytes(key), followedBy(bytes(""), PAST_ALL), Math.min(most, ROWS_PER_PAGE)).stream()
        .map(Map.Entry::getValue)
        .toList();
  }

  private List<Map.Entry<byte[], V>> page(byte[] first, byte[] end, int most) {
    List<Map.Entry<byte[], V>> page = new ArrayList<>();
    try {
      range.setBytes(1, first);
      range.setBytes(2, end);
      try (ResultSet rows = range.executeQuery()) {
        for (int size = 0; page.size() < most && size < BYTES_PER_PAGE && rows.next(); ) {
          byte[] value = rows.getBytes(2);
          size += value.length;
          page.add(Map.entry(rows.getBytes(1), codec.decode(value)));
        }
      }
    } catch (SQLException e) {
      throw DiskScratch.failure(e);
    }
    return page;
  }

  private static int update(PreparedStatement statement, byte[]... values) {
    try {
      for (int i = 0; i < values.length; i++) {
        statement.setBytes(i + 1, values[i]);
      }
      return statement.executeUpdate();
    } catch (SQLException e) {
      throw DiskScratch.failure(e);
    }
  }

  /** Bytes that sort as the string does, which those of UTF-8 do not. They are never empty. */
  private static byte[] bytes(String key) {
    ByteBuffer bytes = ByteBuffer.allocate(1 + 3 * key.length()).put((byte) 0);
    for (int i = 0; i < key.length(); i++) {
      char c = key.charAt(i);
      if (c < 0x80) {
        bytes.put((byte) c);
      } else {
        bytes.put(WIDE).putChar(c);
      }
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  private static byte[] followedBy(byte[] bytes, byte last) {
    byte[] longer = Arrays.copyOf(bytes, bytes.length + 1);
    longer[bytes.length] = last;
    return longer;
  }
}
