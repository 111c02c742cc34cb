package weft.history.snapshots;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import weft.history.audit.DamageRecord;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.purge.PurgeRecord;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.operations.OmittedObject;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.service.database.Database;
import weft.service.store.Dump;
import weft.service.store.Store;

/** The tables, and the objects that they name. */
@Singleton
final class HistoryStore implements Store {
  private static final String FOLDER = "objects/";
  private static final int PUBLISHED_AT_ONCE = 200;

  private final Database database;
  private final ObjectStore objects;

  HistoryStore(Database database, ObjectStore objects) {
    this.database = database;
    this.objects = objects;
  }

  /**
   * Damaged objects are left out and listed, so that one of them does not cost every project its
   * backup.
   */
  @Override
  public void backUp(BundleWriter bundle) throws IOException {
    new PurgeRecord(database).noteBackup(Instant.now());
    try (Scratch scratch = Scratch.onDisk()) {
      backUp(bundle, scratch.map(String.class));
    }
  }

  private void backUp(BundleWriter bundle, ScratchMap<String> named) throws IOException {
    try (Lease lease = objects.lease();
        Dump dump = Dump.of(database, sql -> NamedObjects.addStored(sql, named))) {
      List<OmittedObject> omitted = new ArrayList<>();
      for (String sha256 : named) {
        if (lease.isSound(sha256)) {
          Path file = lease.file(sha256);
          bundle.add(FOLDER + sha256, Files.size(file), false, out -> Files.copy(file, out));
        } else {
          omitted.add(new OmittedObject(sha256, new DamageRecord(database).found(sha256)));
        }
        lease.doneWith(sha256);
      }
      if (!omitted.isEmpty()) {
        byte[] list = Json.write(omitted).getBytes(UTF_8);
        bundle.add(OmittedObject.LIST, list.length, false, out -> out.write(list));
      }
      dump.addTo(bundle);
    }
  }

  /** An object is named for what it holds, so a damaged one counts as missing. */
  @Override
  public void load(BundleReader bundle) throws IOException {
    try (Scratch scratch = Scratch.onDisk();
        Lease lease = objects.lease()) {
      ScratchMap<Boolean> loaded = scratch.map(Boolean.class);
      int count = 0;
      BundleReader.Entry entry;
      while ((entry = bundle.next()) != null && entry.name().startsWith(FOLDER)) {
        Path file = lease.newScratchFile();
        Files.copy(entry.content(), file);
        loaded.put(lease.stage(file).sha256(), true);
        if (++count % PUBLISHED_AT_ONCE == 0) {
          lease.publish();
        }
      }
      lease.publish();
      List<OmittedObject> omitted = List.of();
      if (entry != null && entry.name().equals(OmittedObject.LIST)) {
        omitted = Json.readList(entry.content(), OmittedObject.class);
        omitted.forEach(object -> loaded.put(object.sha256(), true));
        entry = bundle.next();
      }
      try (Dump dump = Dump.lastIn(bundle, entry)) {
        dump.load(
            database,
            sql -> {
              ScratchMap<String> named = scratch.map(String.class);
              NamedObjects.addStored(sql, named);
              if (!named.stream().allMatch(loaded::has)) {
                throw Problem.Kind.INVALID.because(
                    "the backup lacks s-files that its tables name, or they are damaged",
                    "load another backup");
              }
            });
      }
      omitted.forEach(object -> new DamageRecord(database).found(object.sha256()));
    }
  }

  @Override
  public Optional<String> fault() {
    return objects.fault();
  }
}
