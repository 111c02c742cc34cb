package weft.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Locks and commits through svnserve. Each file is in a top folder, and starts at revision 1. */
final class SvnClient implements Checkins.Client {
  private static final Pattern TOKEN = Pattern.compile("opaquelocktoken:[-0-9a-f]+");

  private final Socket socket;
  private final InputStream in;
  private final Map<String, String> revisions = new HashMap<>();

  SvnClient(URI url) throws IOException {
    socket = new Socket(url.getHost(), url.getPort());
    socket.setTcpNoDelay(true);
    in = new BufferedInputStream(socket.getInputStream());
    receive();
    exchange("( 2 ( edit-pipeline ) " + string(url.toString()) + ") ", 1);
    String login = "bench " + answer(exchange("( CRAM-MD5 ( ) ) ", 1));
    exchange(string(login), 2);
  }

  @Override
  public void commit(String path, byte[] content) throws IOException {
    Matcher token =
        TOKEN.matcher(
            exchange(
                "( lock ( "
                    + string(path)
                    + "( ) false ( "
                    + revisions.getOrDefault(path, "1")
                    + " ) ) ) ",
                2));
    if (!token.find()) {
      throw new IOException("svnserve gave no lock on " + path);
    }
    exchange(
        "( commit ( "
            + string("Change " + path)
            + "( ( "
            + string(path)
            + string(token.group())
            + ") ) false ) ) ",
        2);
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

  /** To a challenge, for the password that bench/stack.sh sets. */
  private static String answer(String step) throws IOException {
    try {
      Mac mac = Mac.getInstance("HmacMD5");
      mac.init(new SecretKeySpec("bench".getBytes(ISO_8859_1), "HmacMD5"));
      return HexFormat.of()
          .formatHex(
              mac.doFinal(
                  step.substring(step.indexOf('<'), step.indexOf('>') + 1).getBytes(ISO_8859_1)));
    } catch (GeneralSecurityException e) {
      throw new IOException(e);
    }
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
