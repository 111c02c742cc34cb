package weft.gateway.browse;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import weft.model.RefName;
import weft.model.Sid;
import weft.protocol.history.Revision;

class GraphTest {
  @Test
  void branchesThatOverlapGetLanesOfTheirOwnAndALaterOneReusesALane() {
    Graph graph =
        Graph.of(
            List.of(
                revision("1.4.1.1", "1.4", null),
                revision("1.4", "1.3", null),
                revision("1.3", "1.2", "1.1.1.1"),
                revision("1.2.1.1", "1.2", null),
                revision("1.2", "1.1", null),
                revision("1.1.1.1", "1.1", null),
                revision("1.1", null, null)));

    assertThat(graph.nodes()).extracting(Graph.Node::x).containsExactly(27, 9, 9, 45, 9, 27, 9);
    assertThat(graph.edges())
        .hasSize(7)
        .filteredOn(Graph.Edge::merge)
        .extracting(Graph.Edge::path)
        .containsExactly("M9 120C9 144 27 144 27 168V264");
  }

  @Test
  void anEdgeToALaterPageLeavesTheDrawingAtItsFoot() {
    Graph graph = Graph.of(List.of(revision("1.9", "1.8", null)));

    assertThat(graph.height()).isEqualTo(48);
    assertThat(graph.edges().getFirst().path()).endsWith(" 9 72");
  }

  static Revision revision(String sid, String parent, String merged) {
    return new Revision(
        1,
        Sid.parse(sid),
        parent == null ? null : Sid.parse(parent),
        merged == null ? null : Sid.parse(merged),
        0,
        1,
        RefName.TRUNK,
        "user1",
        Instant.EPOCH,
        "why",
        List.of(),
        "",
        0,
        List.of());
  }
}
