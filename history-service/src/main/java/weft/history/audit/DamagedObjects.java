package weft.history.audit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SequencedSet;
import java.util.Set;
import java.util.TreeSet;
import weft.files.Sha256;
import weft.history.objects.Lease;
import weft.model.ProjectName;
import weft.protocol.BundleReader;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;
import weft.service.database.Batches;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** The objects behind the damage that is on record for a project, and their return. */
public record DamagedObjects(Database database, ProjectName project, Lease lease) {
  /**
   * Each object with the history that needs it. The attic's and the stashes' count as history 0.
   */
  private static final String NEEDED =
      """
      with damaged as (select distinct project, history from store_damage where project = ?),
      large as (
        select r.project, r.history, r.sha256 from damaged d cross join revision r where r.project = d.project and r.history = d.history and r.is_large
        union select f.project, d.history, f.large from damaged d cross join stash_file f where f.project = d.project and d.history = 0 and f.large is not null)
      select * from (
        select s.sha256, s.history from damaged d cross join sfile s where s.project = d.project and s.history = d.history
        union select k.sha256, d.history from damaged d cross join kept_file k where k.project = d.project and d.history = 0
        union select f.object_sha256, d.history from damaged d cross join stash_file f where f.project = d.project and d.history = 0 and f.object_sha256 is not null
        union select c.list_sha256, l.history from large l cross join large_content c where c.project = l.project and c.sha256 = l.sha256
        union select p.pack, l.history from large l cross join large_pack p where p.project = l.project and p.content = l.sha256) as needed
      where sha256 > ? order by sha256""";

  private record Needed(String sha256, long history) {}

  /** In the order of their digests. */
  public List<String> page(String after, int limit) throws IOException {
    SequencedSet<String> found = new LinkedHashSet<>();
    try (Scratch scratch = Scratch.onDisk()) {
      for (Needed each : needed(after, scratch)) {
        if (!lease.isSound(each.sha256)) {
          found.add(each.sha256);
        }
        lease.doneWith(each.sha256);
        if (found.size() == limit) {
          break;
        }
      }
    }
    return List.copyOf(found);
  }

  /** Stores those files that a damaged history needs, and audits these histories again. */
  public void heal(BundleReader bundle) throws IOException {
    try (Scratch scratch = Scratch.onDisk()) {
      ScratchMap<Needed> needed = needed("", scratch);
      Set<Long> histories = new TreeSet<>();
      for (BundleReader.Entry entry; (entry = bundle.nextWithinLimits()) != null; ) {
        lease.requireRoom("the object", entry.size());
        Path file = lease.newScratchFile();
        Files.copy(entry.content(), file);
        List<Needed> owners = Sequences.stream(needed.startingWith(Sha256.of(file))).toList();
        owners.forEach(owner -> histories.add(owner.history));
        if (owners.isEmpty()) {
          Files.delete(file);
        } else {
          lease.store(file);
        }
      }
      lease.publish();
      histories.forEach(new Audit(database, project, lease)::recheck);
    }
  }

  private ScratchMap<Needed> needed(String after, Scratch scratch) {
    RequestMemory.use(RequestMemory.SLOW_QUERY);
    ScratchMap<Needed> needed = scratch.map(Needed.class);
    database.readOneMoment(
        sql ->
            sql.select(NEEDED, project, after)
                .setFetchSize(Batches.ROWS)
                .map((row, _) -> new Needed(row.getString("sha256"), row.getLong("history")))
                .forEach(each -> needed.put(each.sha256 + each.history, each)));
    return needed;
  }
}
