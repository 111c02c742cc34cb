package weft.gateway.browse;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.qute.RawString;
import java.net.URLDecoder;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.strikethrough.StrikethroughExtension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.jspecify.annotations.Nullable;
import weft.files.SavedText;
import weft.gateway.layout.Wording;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.service.http.RequestMemory;

/**
 * A folder's README. Markdown is rendered, but any HTML in it stays text, and it loads no picture
 * from elsewhere.
 *
 * @param html null if it is shown as {@code text}
 */
record Readme(@Nullable RawString html, String text) {
  private static final int MOST_BYTES = 256 << 10;
  private static final int MOST_DEPTH = 100;

  /** The text, its tree of nodes, and the page. */
  private static final int MEMORY_PER_BYTE = 100;

  private static final List<Extension> EXTENSIONS =
      List.of(TablesExtension.create(), StrikethroughExtension.create());
  private static final Pattern ELSEWHERE = Pattern.compile("(?s)([A-Za-z][A-Za-z0-9+.-]*:|//).*");

  static boolean isOne(TreeEntry file) {
    return file.path().value().matches("(?is)(.*/)?read_?me(\\.(md|markdown|txt|rst))?")
        && file.text()
        && file.size() <= MOST_BYTES;
  }

  static Readme of(PageLocation place, ProjectPath path, byte[] content) {
    RequestMemory.keep((long) MEMORY_PER_BYTE * content.length);
    String text = Wording.prose(SavedText.ofStored(content).replaceFirst("^\uFEFF", ""));
    if (!path.value().matches("(?is).*\\.(md|markdown)")) {
      return new Readme(null, text);
    }
    Node document = Parser.builder().extensions(EXTENSIONS).build().parse(text);
    if (isDeeperThan(document, MOST_DEPTH)) {
      return new Readme(null, text);
    }
    document.accept(new OwnLinks(place));
    return new Readme(
        new RawString(
            HtmlRenderer.builder()
                .extensions(EXTENSIONS)
                .escapeHtml(true)
                .sanitizeUrls(true)
                .build()
                .render(document)),
        "");
  }

  /** The renderer recurses. */
  private static boolean isDeeperThan(Node node, int levels) {
    for (Node child = node.getFirstChild(); child != null; child = child.getNext()) {
      if (levels == 0 || isDeeperThan(child, levels - 1)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Points relative addresses at the project's pages, and puts the headings below the page's own.
   */
  private static final class OwnLinks extends AbstractVisitor {
    private final PageLocation place;

    OwnLinks(PageLocation place) {
      this.place = place;
    }

    @Override
    public void visit(Heading heading) {
      heading.setLevel(Math.min(6, heading.getLevel() + 2));
      visitChildren(heading);
    }

    @Override
    public void visit(Link link) {
      String address = link.getDestination();
      if (!address.matches("(?is)(https?:|mailto:|#).*")) {
        link.setDestination(
            pathOf(address).map(path -> place.open("file", path)).orElse(place.as("tree")));
      }
      visitChildren(link);
    }

    @Override
    public void visit(Image image) {
      Optional<ProjectPath> own = pathOf(image.getDestination());
      if (own.isPresent()) {
        image.setDestination(place.link("image", "path", own.get(), "at", place.pinned()));
      } else {
        image.insertAfter(
            new Text(
                "["
                    + (image.getFirstChild() instanceof Text words ? words.getLiteral() : "picture")
                    + "]"));
        image.unlink();
      }
    }

    private Optional<ProjectPath> pathOf(String address) {
      try {
        String name =
            URLDecoder.decode(address.replaceFirst("(?s)[?#].*", "").replace("+", "%2B"), UTF_8);
        return ELSEWHERE.matcher(address).matches()
            ? Optional.empty()
            : Optional.of(
                new ProjectPath(
                    name.startsWith("/")
                        ? name.substring(1)
                        : place.path() == null ? name : place.path() + "/" + name));
      } catch (IllegalArgumentException _) {
        return Optional.empty();
      }
    }
  }
}
