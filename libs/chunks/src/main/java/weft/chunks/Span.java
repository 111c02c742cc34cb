package weft.chunks;

/** Bytes of a content's frames, counted as if those lay end to end. */
public record Span(long offset, long length) {}
