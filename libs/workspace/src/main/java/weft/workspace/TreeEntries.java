package weft.workspace;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.model.TreeEntry;

/** Pairs the files of two trees by their histories, which outlast a rename. */
public final class TreeEntries {
  private TreeEntries() {}

  public static Map<Long, TreeEntry> byHistory(List<TreeEntry> entries) {
    Map<Long, TreeEntry> map = new LinkedHashMap<>();
    entries.forEach(entry -> map.put(entry.history(), entry));
    return map;
  }
}
