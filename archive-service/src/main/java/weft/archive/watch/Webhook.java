package weft.archive.watch;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.protocol.Json;
import weft.protocol.JsonRecord;
import weft.protocol.archive.Overview;
import weft.service.database.Database;

/** Posts each alarm when it is raised and when it clears, at least once. */
final class Webhook {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(PATIENCE).build();
  private final Database database;
  private final URI url;

  /** What is posted. Chat servers show its {@code text}. */
  @JsonRecord
  record Notice(
      int version, String status, Overview.Kind kind, String subject, String text, String action) {}

  Webhook(Database database, String url) {
    if (!url.matches("(?i)https?://[^/\\s]+(/\\S*)?")) {
      throw new IllegalArgumentException("WEFT_ARCHIVE_WEBHOOK must be an http or https address");
    }
    this.database = database;
    this.url = URI.create(url);
  }

  void tell(List<Overview.Need> needs) throws IOException, InterruptedException {
    Map<String, String> told = new HashMap<>();
    database
        .read(
            sql ->
                sql.select("select * from alarm")
                    .map((row, _) -> Map.entry(row.getString("name"), row.getString("need")))
                    .list())
        .forEach(alarm -> told.put(alarm.getKey(), alarm.getValue()));
    for (Overview.Need need : needs.stream().filter(each -> each.kind().isAlarm()).toList()) {
      String name = need.kind() + " " + need.subject();
      if (told.remove(name) == null) {
        post(new Notice(1, "raised", need.kind(), need.subject(), need.text(), need.action()));
        database.update(
            sql ->
                sql.execute(
                    "insert into alarm (name, need) values (?, ?) on conflict do nothing",
                    name,
                    Json.write(need)));
      }
    }
    for (Map.Entry<String, String> gone : told.entrySet()) {
      Overview.Need need = Json.parse(gone.getValue(), Overview.Need.class);
      post(new Notice(1, "cleared", need.kind(), need.subject(), "Cleared: " + need.text(), ""));
      database.update(sql -> sql.execute("delete from alarm where name = ?", gone.getKey()));
    }
  }

  /** Messages leave the address out, since it is often a secret. */
  private void post(Notice notice) throws IOException, InterruptedException {
    int status =
        client
            .send(
                HttpRequest.newBuilder(url)
                    .timeout(PATIENCE)
                    .header("Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofString(Json.write(notice)))
                    .build(),
                HttpResponse.BodyHandlers.discarding())
            .statusCode();
    if (status / 100 != 2) {
      throw new IOException("the webhook answered HTTP " + status);
    }
  }
}
