package weft.age;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.exceptionfactory.jagged.FileKey;
import com.exceptionfactory.jagged.RecipientStanzaReader;
import com.exceptionfactory.jagged.RecipientStanzaWriter;
import com.exceptionfactory.jagged.framework.crypto.CipherKey;
import com.exceptionfactory.jagged.framework.crypto.PayloadIvParameterSpec;
import com.exceptionfactory.jagged.framework.crypto.PayloadKeyProducerFactory;
import com.exceptionfactory.jagged.framework.crypto.PayloadNonceKey;
import com.exceptionfactory.jagged.framework.crypto.StandardByteBufferCipherFactory;
import com.exceptionfactory.jagged.framework.format.StandardPayloadKeyWriter;
import com.exceptionfactory.jagged.framework.stream.StandardDecryptingChannelFactory;
import com.exceptionfactory.jagged.x25519.X25519RecipientStanzaWriterFactory;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import weft.files.Sha256;

/**
 * The key of one archive. All its age files share the header. The same text always gives the same
 * file, since copies of a disc must be alike for a parity disc to stand in for any of them.
 *
 * @param header an age header, which holds the secret for each recipient
 * @param secret age's file key, in hex
 */
public record ArchiveKey(String header, String secret) {

  static final int MOST_HEADER_BYTES = 4096;

  private static final int CHUNK = 64 << 10;
  private static final int TAG = 16;
  private static final int NONCE = 16;

  /** Throws {@link IllegalArgumentException} for what is no public key. */
  public static ArchiveKey forRecipients(List<String> recipients) {
    AtomicReference<String> secret = new AtomicReference<>("");
    List<RecipientStanzaWriter> writers = new ArrayList<>();
    for (String recipient : recipients) {
      RecipientStanzaWriter writer = writerFor(recipient);
      writers.add(
          key -> {
            secret.set(HexFormat.of().formatHex(key.getEncoded()));
            return writer.getRecipientStanzas(key);
          });
    }
    ByteBuffer start = ByteBuffer.allocate(MOST_HEADER_BYTES);
    try {
      new StandardPayloadKeyWriter().writeFileHeader(start, writers);
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalArgumentException("nothing can be encrypted to these keys", e);
    }
    byte[] header = new byte[start.flip().remaining() - NONCE];
    start.get(header);
    return new ArchiveKey(new String(header, US_ASCII), String.valueOf(secret.get()));
  }

  private static RecipientStanzaWriter writerFor(String recipient) {
    try {
      return X25519RecipientStanzaWriterFactory.newRecipientStanzaWriter(recipient);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "'" + recipient + "' is not an age public key, or is mistyped", e);
    }
  }

  /** What only a holder of the secret knows, and does not give the secret away. */
  public String proof() {
    return Sha256.of(("weft proof " + secret).getBytes(US_ASCII));
  }

  public long encryptedSize(long size) {
    return header.length() + NONCE + size + TAG * Math.max(1, Math.ceilDiv(size, CHUNK));
  }

  /** Writes a whole age file. Its nonce comes from the text, so no two texts share a key. */
  public void encrypt(byte[] text, OutputStream out) throws IOException {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(("weft nonce " + secret).getBytes(US_ASCII), mac.getAlgorithm()));
      byte[] nonce = Arrays.copyOf(mac.doFinal(text), NONCE);
      out.write(header.getBytes(US_ASCII));
      out.write(nonce);
      CipherKey key =
          PayloadKeyProducerFactory.newPayloadKeyProducer()
              .getPayloadKey(fileKey(), new PayloadNonceKey(nonce));
      PayloadIvParameterSpec counter = new PayloadIvParameterSpec();
      byte[] chunk = new byte[CHUNK + TAG];
      for (int at = 0; at == 0 || at < text.length; at += CHUNK) {
        int length = Math.min(CHUNK, text.length - at);
        if (at + length == text.length) {
          counter.setLastChunkFlag();
        }
        int count =
            new StandardByteBufferCipherFactory()
                .newByteBufferEncryptor(key, counter)
                .encrypt(ByteBuffer.wrap(text, at, length), ByteBuffer.wrap(chunk));
        out.write(chunk, 0, count);
        counter.incrementInitializationVector();
      }
    } catch (GeneralSecurityException e) {
      throw new IOException("this Java runtime cannot encrypt: " + e.getMessage(), e);
    }
  }

  /** The stream fails at the first chunk that was altered. */
  public InputStream decrypt(InputStream file) throws IOException {
    RecipientStanzaReader known = _ -> fileKey();
    try {
      return Channels.newInputStream(
          new StandardDecryptingChannelFactory()
              .newDecryptingChannel(Channels.newChannel(file), List.of(known)));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new IOException("its age header is damaged", e);
    }
  }

  private FileKey fileKey() {
    return new FileKey(HexFormat.of().parseHex(secret));
  }

  @Override
  public String toString() {
    return "the key of an archive";
  }
}
