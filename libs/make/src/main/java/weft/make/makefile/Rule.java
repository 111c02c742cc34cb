package weft.make.makefile;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that the makefiles say of one target. */
public final class Rule {
  private final List<Entry> entries = new ArrayList<>(1);
  private @Nullable Entry commanding;

  Rule() {}

  void add(Entry entry) {
    entries.add(entry);
    commanding = entry.recipe() == null ? commanding : entry;
  }

  public List<Entry> entries() {
    return entries;
  }

  public boolean isDoubleColon() {
    return entries.getFirst().doubleColon();
  }

  public @Nullable Recipe recipe() {
    return commanding == null ? null : commanding.recipe();
  }

  public List<String> group() {
    return commanding == null ? List.of() : commanding.group();
  }

  public List<Prerequisite> prerequisites() {
    if (entries.size() == 1) {
      return entries.getFirst().prerequisites();
    }
    List<Prerequisite> all = new ArrayList<>();
    for (Entry entry : entries) {
      all.addAll(entry.prerequisites());
    }
    return all;
  }
}
