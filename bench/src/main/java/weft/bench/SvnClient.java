package weft.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;

/** Commits to svnserve, anonymously. Each file is in a top folder, and starts at revision 1. */
final class SvnClient implements Checkins.Client {
  private final Socket socket;
  private final InputStream in;
  private final Map<String, String> revisions = new HashMap<>();

  SvnClient(URI url) throws IOException {
    socket = new Socket(url.getHost(), url.getPort());
    socket.setTcpNoDelay(true);
    in = new BufferedInputStream(socket.getInputStream());
    receive();
    exchange("( 2 ( edit-pipeline ) " + string(url.toString()) + ") ", 1);
    exchange("( ANONYMOUS ( 0: ) ) ", 2);
  }

  @Override
  public void commit(String path, byte[] content) throws IOException {
    exchange("( commit ( " + string("Change " + path) + "( ) false ) ) ", 2);
    String answer =
        exchange(
            "( open-root ( ( ) 1:r ) ) ( open-dir ( "
                + string(path.substring(0, path.indexOf('/')))
                + "1:r 1:d ( ) ) ) ( open-file ( "
                + string(path)
                + "1:d 1:f ( "
                + revisions.getOrDefault(path, "1")
                + " ) ) ) ( apply-textdelta ( 1:f ( ) ) ) ( textdelta-chunk ( 1:f "
                + string(wholeText(content))
                + ") ) ( textdelta-end ( 1:f ) ) ( close-file ( 1:f ( ) ) )"
                + " ( close-dir ( 1:d ) ) ( close-dir ( 1:r ) ) ( close-edit ( ) ) ",
            3);
    revisions.put(path, answer.split(" ", 3)[1]);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  /** An svndiff of one window, whose one instruction takes all of the new data. */
  private static String wholeText(byte[] content) {
    String instruction = (char) 0x80 + number(content.length);
    return "SVN\0\0\0"
        + number(content.length)
        + number(instruction.length())
        + number(content.length)
        + instruction
        + new String(content, ISO_8859_1);
  }

  private static String number(int value) {
    StringBuilder digits = new StringBuilder().append((char) (value & 0x7f));
    for (int rest = value >> 7; rest > 0; rest >>= 7) {
      digits.insert(0, (char) (0x80 | (rest & 0x7f)));
    }
    return digits.toString();
  }

  private static String string(String text) {
    return text.length() + ":" + text + " ";
  }

  /** Returns the last of the answers. */
  private String exchange(String request, int answers) throws IOException {
    socket.getOutputStream().write(request.getBytes(ISO_8859_1));
    for (int n = 1; n < answers; n++) {
      receive();
    }
    return receive();
  }

  /** One list. No string in an answer that succeeds has a lone parenthesis. */
  private String receive() throws IOException {
    StringBuilder list = new StringBuilder();
    for (int depth = 0; depth > 0 || list.isEmpty(); ) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException("svnserve hung up after " + list);
      }
      depth += next == '(' ? 1 : next == ')' ? -1 : 0;
      if (depth > 0) {
        list.append((char) next);
      }
    }
    if (list.toString().startsWith("( failure")) {
      throw new IOException("svnserve answered " + list);
    }
    return list.toString();
  }
}
