package weft.protocol.operations;

import java.util.List;

/**
 * A stored file that was damaged, and so is not in a backup. The histories' part lists these in
 * {@value #LIST}, after its objects.
 *
 * @param files those whose history it held, as in "src/main.c of app"
 */
public record OmittedObject(String sha256, List<String> files) {
  public static final String LIST = "omitted.json";
}
