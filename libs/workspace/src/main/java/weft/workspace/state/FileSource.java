package weft.workspace.state;

import java.io.IOException;

/** Hands over files one at a time, so that none need be kept. */
public interface FileSource {
  /** Takes them. */
  interface Sink {
    void add(Tracked file) throws IOException;
  }

  void writeTo(Sink sink) throws IOException;
}
