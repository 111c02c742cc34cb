package weft.tools.cdrtools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.scsi.cd.Msf;
import weft.scsi.cd.Sector;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Device;
import weft.testing.drives.Cdrkit;

/**
 * Debian's wodim and our cdrecord do the same job on two simulated discs. Each difference is listed
 * in docs/recording.md.
 */
@Tag("slow")
class LikeWodimTest {
  @TempDir Path scratch;
  private Studio studio;
  private int burns;

  private record Both(Sent wodim, Sent ours, String wodimSaid, String weSaid) {}

  @BeforeEach
  void tracks() throws IOException {
    studio = new Studio(scratch);
    studio.noise("data", 1031 * Device.SECTOR);
    studio.wave("a.wav", 450);
    studio.wave("b.wav", 400);
    studio.noise("ab.bin", 850 * Sector.BYTES);
    studio.write(
        "a.cue",
        """
        CATALOG 0123456789012
        TITLE "An album whose title runs over several packs"
        PERFORMER "Band"
        FILE "ab.bin" MOTOROLA
        TRACK 01 AUDIO
        TITLE "One"
        PERFORMER "Singer"
        INDEX 01 00:00:00
        TRACK 02 AUDIO
        TITLE "The second song"
        PERFORMER "Another"
        FLAGS DCP
        ISRC USABC2600002
        INDEX 00 00:05:00
        INDEX 01 00:06:00
        INDEX 02 00:08:00
        """);
    studio.write(
        "a.inf",
        "Albumtitle= 'Album'\nTracktitle= 'It''s one'\nTracklength= 450, 0\nCopy_permitted= once\nPre-emphasis= yes\nIndex= 0 100\nIndex0= 400\n");
    studio.write(
        "b.inf",
        "Albumtitle= 'Album'\nTracktitle= 'Two'\nTracklength= 400, 0\nCopy_permitted= yes\nIndex= 0\nIndex0= -1\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-tao data -audio isrc=USABC2600002 -preemp a.wav",
        "-tao -multi -pad data",
        "-packet pktsize=16 data",
        "-sao data -audio a.wav -copy b.wav",
        "-sao mcn=0123456789012 index=0,100 -scms a.wav pregap=75 b.wav",
        "-sao -useinfo -text a.wav b.wav"
      })
  void aTrackListGivesTheSameParametersCueSheetAndSectors(String words) throws IOException {
    Both sent = burn(words);

    assertThat(sent.ours.parameters()).isEqualTo(sent.wodim.parameters());
    assertThat(sent.ours.cueSheet()).isEqualTo(sent.wodim.cueSheet());
    assertThat(differing(sent, sector -> sector)).isEmpty();
  }

  @Test
  void aCueSheetGivesTheSameLayoutAndCdTextPacks() throws IOException {

    Both sent = burn("-sao -text cuefile=a.cue");

    assertThat(sent.ours.parameters()).isEqualTo(sent.wodim.parameters());
    // It leaves the track's control bits out of the ISRC entries.
    assertThat(sent.ours.cueSheet().stream().map(entry -> entry.replaceFirst("^23", "03")))
        .containsExactlyElementsOf(sent.wodim.cueSheet());
    assertThat(sent.ours.sectors().firstEntry().getValue().capacity()).isEqualTo(SubChannel.BYTES);
    assertThat(differing(sent, sector -> sector)).isEmpty();
  }

  @Test
  void rawSectorsAgreeInDataCodesAndTheQChannel() throws IOException {
    Both sent = burn("-raw96r data -audio -preemp a.wav index=0,100 b.wav");
    int leadOut = 1031 + 255 + 850;

    assertThat(sent.ours.parameters()).isEqualTo(sent.wodim.parameters());
    // wodim's lead-out has the first track's control bits, and ours the last's.
    assertThat(differing(sent, LikeWodimTest::q)).allMatch(address -> address >= leadOut);
    assertThat(differing(sent, sector -> q(sector).substring(1, 20))).isEmpty();
    // Outside the tracks, wodim scrambles every other write's empty sectors twice.
    assertThat(differing(sent, sector -> sector.slice(0, Sector.BYTES)))
        .allMatch(address -> address < 0 || address >= leadOut)
        .hasSizeLessThan(sent.ours.sectors().size() * 2 / 3);
    // We also set P for the last two seconds, and its blinking in the lead-out has another phase.
    assertThat(differing(sent, sector -> sector.get(Sector.BYTES) < 0))
        .allMatch(address -> address >= leadOut - Msf.PAUSE);
  }

  @Test
  void rawCodesAreEncodedAlikeThoughTheCodesStandInOtherSectors() throws IOException {
    Both sent = burn("-raw96r mcn=0123456789012 isrc=USABC2600002 a.wav b.wav");
    Function<Sent, Set<String>> codes =
        burn ->
            burn.sectors().values().stream()
                .map(LikeWodimTest::q)
                .filter(q -> q.charAt(1) != '1')
                .map(q -> q.substring(1, 18))
                .collect(Collectors.toSet());

    assertThat(codes.apply(sent.ours)).hasSize(2).isEqualTo(codes.apply(sent.wodim));
  }

  @Test
  void aRawLeadInHasTheSameCdText() throws IOException {
    Both sent = burn("-raw96r -useinfo -text a.wav b.wav");

    assertThat(
            differing(
                sent,
                sector ->
                    IntStream.range(Sector.BYTES, sector.capacity())
                        .mapToObj(at -> sector.get(at) & 0x3F)
                        .toList()))
        .isEmpty();
  }

  @Test
  void reportsAndProgressHaveWodimsForm() throws IOException {
    Both burned = burn("-v -sao -multi -data data -audio a.wav");
    Cdrkit wodim = new Cdrkit(scratch, "sim:wodim1");

    String parsed =
        "Track \\d.*|Total size.*|Lout .*|Blocks .*|Starting to.*|Last chance.*|Fixating.*|Writing  time.*|Average.*|Min drive.*|FIFO.*|Drive buf.*";
    assertThat(forms(burned.weSaid, parsed))
        .hasSizeGreaterThan(15)
        .isEqualTo(forms(burned.wodimSaid, parsed));
    assertThat(studio.ok("cdrecord dev=sim:ours1 -msinfo")).isEqualTo(wodim.wodim("-msinfo").out());
    for (String report : List.of("-toc", "-atip")) {
      // We have no table of makers, and send no packed sub-channel at once.
      assertThat(studio.ok("cdrecord dev=sim:ours1 " + report).lines())
          .containsExactlyElementsOf(
              wodim
                  .wodim(report)
                  .out()
                  .replace(" SAO/R96P", "")
                  .lines()
                  .filter(line -> !line.startsWith("Manuf"))
                  .toList());
    }
  }

  /** The lines that match, with each number and the spaces before it as that many hashes. */
  private static Set<String> forms(String output, String pattern) {
    return output
        .lines()
        .filter(line -> line.matches(pattern))
        .map(
            line ->
                Pattern.compile(" *\\d+")
                    .matcher(line.strip())
                    .replaceAll(
                        number ->
                            line.matches("Track.*written.*%.*|FIFO.*|Average.*")
                                ? "#"
                                : "#".repeat(number.group().length())))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static String q(ByteBuffer sector) {
    return HexFormat.of().formatHex(SubChannel.q(Sent.array(sector), Sector.BYTES));
  }

  private static List<Integer> differing(Both sent, Function<ByteBuffer, Object> part) {
    assertThat(List.copyOf(sent.ours.sectors().keySet()))
        .isNotEmpty()
        .isEqualTo(List.copyOf(sent.wodim.sectors().keySet()));
    return sent.ours.sectors().keySet().stream()
        .filter(
            address ->
                !part.apply(sent.ours.sectors().get(address))
                    .equals(part.apply(sent.wodim.sectors().get(address))))
        .toList();
  }

  private Both burn(String words) throws IOException {
    String name = String.valueOf(++burns);
    String theirs =
        new Cdrkit(
                scratch,
                "sim:wodim" + name + ",media=cd-rw,trace=" + scratch.resolve("wodim.trace"))
            .wodim((Object[]) words.split(" ", -1))
            .out();
    String ours =
        studio.ok(
            "cdrecord dev=sim:ours"
                + name
                + ",media=cd-rw,trace="
                + scratch.resolve("ours.trace")
                + " "
                + words);
    return new Both(
        Sent.read(scratch.resolve("wodim.trace")),
        Sent.read(scratch.resolve("ours.trace")),
        theirs,
        ours);
  }
}
