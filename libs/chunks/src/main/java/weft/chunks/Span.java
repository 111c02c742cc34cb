package weft.chunks;

/** Bytes of a content. They stand for the chunks that start among them. */
public record Span(long offset, long length) {
  public long end() {
    return offset + length;
  }
}
