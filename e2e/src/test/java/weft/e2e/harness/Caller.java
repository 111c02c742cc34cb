package weft.e2e.harness;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import weft.model.ProjectName;
import weft.protocol.BundleWriter;
import weft.protocol.Json;
import weft.protocol.Payload;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.Role;
import weft.protocol.routes.Routes;

/** Sends single requests to the shared stack's gateway, and shows the replies as they are. */
public record Caller(String name, String token) {
  public static final Caller NOBODY = new Caller("nobody", "");
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  public static Caller admin() {
    return new Caller("admin", Stack.shared().setting("admin-token"));
  }

  /** Without a project, the role is on all. */
  public static Caller create(String name, Role role, String project) {
    return new Caller(
        name,
        Stack.shared()
            .gateway()
            .addUser(new NewUser(name, role, project == null ? null : new ProjectName(project)))
            .token());
  }

  public HttpApi api() {
    return new HttpApi("the gateway", Stack.shared().url(), token);
  }

  public HttpResponse<String> get(String target, String... headers) {
    return send("GET", target, null, headers);
  }

  /**
   * A body of bytes is a tar stream, a payload is plain bytes, text is a form, and anything else
   * goes as JSON.
   */
  public HttpResponse<String> send(String method, String target, Object body, String... headers) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(Stack.shared().url() + target));
    switch (body) {
      case null -> request.method(method, HttpRequest.BodyPublishers.noBody());
      case byte[] tar ->
          request
              .method(method, HttpRequest.BodyPublishers.ofByteArray(tar))
              .header("Content-Type", BundleWriter.MEDIA_TYPE);
      case Payload bytes -> {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
          bytes.writeTo(out);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
        request
            .method(method, HttpRequest.BodyPublishers.ofByteArray(out.toByteArray()))
            .header("Content-Type", Routes.BYTES);
      }
      case String form ->
          request
              .method(method, HttpRequest.BodyPublishers.ofString(form))
              .header("Content-Type", "application/x-www-form-urlencoded");
      default ->
          request
              .method(method, HttpRequest.BodyPublishers.ofString(Json.write(body)))
              .header("Content-Type", "application/json");
    }
    if (!token.isEmpty()) {
      request.header("Authorization", "Bearer " + token);
    }
    if (headers.length > 0) {
      request.headers(headers);
    }
    try {
      return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(method + " " + target, e);
    }
  }
}
