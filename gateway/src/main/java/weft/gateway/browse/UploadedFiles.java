package weft.gateway.browse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.vertx.ext.web.RoutingContext;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.fileupload.FileItemIterator;
import org.apache.commons.fileupload.FileItemStream;
import org.apache.commons.fileupload.FileUpload;
import org.apache.commons.fileupload.FileUploadException;
import org.apache.commons.fileupload.InvalidFileNameException;
import org.apache.commons.fileupload.MultipartStream;
import org.apache.commons.fileupload.RequestContext;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import weft.files.Sha256;
import weft.gateway.forms.Form;
import weft.protocol.BundleWriter;
import weft.protocol.Json;
import weft.protocol.Limits;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.history.Checkin;
import weft.service.http.Spool;

/**
 * A form with files. A check-in names each content by its digest before it sends it, so the
 * contents wait in one temporary file, in the order of {@code files}.
 */
record UploadedFiles(Form form, List<File> files, Spool contents) implements Closeable {
  private static final int MOST_PARTS = 1010;
  private static final int HEADER_BYTES = 4096;

  record File(String name, String sha256, long size) {}

  static UploadedFiles read(InputStream body, RoutingContext context) throws IOException {
    Map<String, String> fields = new HashMap<>();
    List<File> files = new ArrayList<>();
    FileUpload parser = new FileUpload();
    parser.setHeaderEncoding(UTF_8.name());
    parser.setPartHeaderSizeMax(HEADER_BYTES);
    Spool contents =
        Spool.of(
            out -> {
              try {
                FileItemIterator parts =
                    parser.getItemIterator(
                        new Request(
                            body,
                            requireNonNullElse(context.request().getHeader("Content-Type"), "")));
                for (int count = 1; parts.hasNext(); count++) {
                  if (count > MOST_PARTS) {
                    throw Problem.Kind.TOO_LARGE.because(
                        "a browser can add 1,000 files at once",
                        "add them in several steps, or from a workspace");
                  }
                  take(parts.next(), fields, files, out);
                }
              } catch (FileUploadException
                  | MultipartStream.MalformedStreamException
                  | InvalidFileNameException e) {
                throw Problem.Kind.INVALID.because(
                    "the upload did not arrive whole", "nothing was checked in; send it again");
              }
            });
    return new UploadedFiles(new Form(fields), files, contents);
  }

  private static void take(
      FileItemStream part, Map<String, String> fields, List<File> files, OutputStream out)
      throws IOException {
    if (part.isFormField()) {
      fields.put(
          part.getFieldName(),
          new String(part.openStream().readNBytes(2 * Limits.COMMENT_BYTES + 1), UTF_8));
      if (fields.size() > 10) {
        throw Problem.Kind.INVALID.because(
            "the form has fields that no page has", "load the page again");
      }
    } else if (!part.getName().isEmpty()) {
      BoundedInputStream in =
          BoundedInputStream.builder()
              .setInputStream(part.openStream())
              .setMaxCount(Limits.FILE_BYTES + 1)
              .get();
      String sha256 = Sha256.copy(in, out);
      Limits.requireSize(part.getName(), in.getCount());
      // The one character of a name that browsers escape and that people use.
      files.add(new File(part.getName().replace("%22", "\""), sha256, in.getCount()));
    }
  }

  /** The tar stream of a check-in of these files. */
  Payload bundle(Checkin checkin) {
    return Payload.writtenBy(
        out -> {
          BundleWriter bundle = new BundleWriter(out);
          byte[] manifest = Json.write(checkin).getBytes(UTF_8);
          bundle.add(Checkin.MANIFEST, manifest.length, false, entry -> entry.write(manifest));
          InputStream all = contents.read();
          for (File file : files) {
            bundle.add(
                file.sha256,
                file.size,
                false,
                entry -> IOUtils.copyLarge(all, entry, 0, file.size));
          }
          bundle.finish();
        });
  }

  @Override
  public void close() throws IOException {
    contents.close();
  }

  private record Request(InputStream body, String type) implements RequestContext {
    @Override
    public String getCharacterEncoding() {
      return UTF_8.name();
    }

    @Override
    public String getContentType() {
      return type;
    }

    @Override
    @SuppressWarnings("deprecation") // The interface still demands it.
    public int getContentLength() {
      return -1;
    }

    @Override
    public InputStream getInputStream() {
      return body;
    }
  }
}
