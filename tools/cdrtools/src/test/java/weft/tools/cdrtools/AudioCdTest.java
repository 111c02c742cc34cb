package weft.tools.cdrtools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.scsi.cd.Sector;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Device;

class AudioCdTest {
  private static final String SHEET =
      """
      CATALOG 0123456789012
      TITLE "Caf\u00e9 album"
      FILE "track.wav" WAVE
        TRACK 01 AUDIO
          TITLE "One"
          INDEX 01 00:00:00
        TRACK 02 AUDIO
          FLAGS DCP PRE
          ISRC USABC2600002
          INDEX 00 00:05:00
      FILE "two.wav" WAVE
          INDEX 01 00:00:00
          INDEX 02 00:02:00
      """;

  @TempDir Path scratch;
  private Studio studio;
  private byte[] one;
  private byte[] two;

  @BeforeEach
  void twoSongs() throws IOException {
    studio = new Studio(scratch);
    one = studio.wave("track.wav", 450);
    two = studio.wave("two.wav", 400);
    studio.write("clean.cue", SHEET);
  }

  @ParameterizedTest
  @CsvSource({"-sao,''", "-sao,REM CDRTOOLS", "-raw,''"})
  void anIndexZeroInThePreviousFileIsTheNextTracksPregap(String mode, String remark)
      throws IOException {
    studio.write("a.cue", remark + "\n" + SHEET);

    studio.ok("cdrecord dev=sim:disc,media=cd-r -verify -text cuefile=a.cue " + mode);

    assertThat(studio.raw("disc", 0, 850))
        .isEqualTo(ByteBuffer.allocate(850 * Sector.BYTES).put(one).put(two).array());
    assertThat(studio.ok("cdrecord dev=sim:disc -vv -toc"))
        .contains("track:   2 lba:       450", "control: 3", "track:lout lba:       850");
    assertThat(List.of(place(373), place(376), place(451), place(601)))
        .containsExactly("1.1", "2.0", "2.1", "2.2");
    assertThat(studio.bytes("cdtext.dat")).asString(ISO_8859_1).contains("Caf\u00e9 album");
  }

  @Test
  void aSheetAsPeopleSaveItSendsTheSameCommands() throws IOException {
    String windows = SHEET.replace("\n", " \r\n\r\n").replace("track.wav", "C:\\Music\\Track.WAV");
    String lower =
        Pattern.compile("(?m)^\\s*[A-Z]+|\\b(AUDIO|WAVE|DCP|PRE)\\b")
            .matcher(SHEET)
            .replaceAll(word -> word.group().toLowerCase(Locale.ROOT));
    List<byte[]> sheets =
        List.of(
            SHEET.getBytes(UTF_8),
            ("\uFEFF" + windows).getBytes(UTF_8),
            windows.getBytes(ISO_8859_1),
            windows.getBytes(UTF_16),
            lower.replace("\n", "\r").getBytes(UTF_8));

    for (int n = 0; n < sheets.size(); n++) {
      Files.write(scratch.resolve("a.cue"), sheets.get(n));
      studio.ok(
          "cdrecord dev=sim:disc"
              + n
              + ",media=cd-r,trace="
              + scratch.resolve("trace" + n)
              + " -sao -text cuefile=a.cue");
      assertThat(Files.mismatch(scratch.resolve("trace" + n), scratch.resolve("trace0")))
          .as("sheet %d", n)
          .isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      REM nothing;FILE "track.wav" WAVE                                    | line 2: the sheet ends with no TRACK
      FILE "none.wav" WAVE                                                 | line 1: there is no file 'none.wav'
      FILE "track.wav" MP3                                                 | line 1: MP3 files are not supported
      FILE track.wav WAVE;TRACK 01 AUDIO;INDEX 01 00:00:75                 | line 3: '00:00:75' is not a time
      FILE track.wav WAVE;TRACK 01 AUDIO;INDEX 01 00:00:00;TRACK 03 AUDIO  | line 4: track 2 should be here
      FILE track.wav WAVE;TRACK 1 AUDIO;INDEX 1 0:0:0;INDEX 2 9:0:0        | line 4: this INDEX lies past the end
      FILE track.wav WAVE;TRACK 1 AUDIO;INDEX 0 0:0:0                      | line 3: track 1 has no INDEX 01
      """)
  void aBadSheetIsRefusedWithItsLine(String sheet, String message) throws IOException {
    studio.write("a.cue", sheet.replace(';', '\n'));

    assertThat(studio.fails(255, "cdrecord dev=sim:disc,media=cd-r -sao cuefile=a.cue"))
        .contains("a.cue: " + message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-sao", "-raw96r"})
  void oneBinaryFileCanHoldRawDataThenAudioThenGraphics(String mode) throws IOException {
    ByteBuffer bin = ByteBuffer.allocate(600 * Sector.BYTES + 300 * 2448);
    byte[] sector = new byte[Sector.BYTES];
    for (int n = 0; n < 300; n++) {
      Arrays.fill(sector, (byte) n);
      Sector.sealMode1(sector, n);
      bin.put(sector);
    }
    byte[] graphics = studio.noise("a.bin", 300 * 2448);
    Files.write(
        scratch.resolve("a.bin"), bin.put(one, 0, 300 * Sector.BYTES).put(graphics).array());
    studio.write(
        "a.cue",
        "FILE a.bin BINARY\nTRACK 1 MODE1/2352\nINDEX 1 0:0:0\nPOSTGAP 0:2:0\nTRACK 2 AUDIO\nPREGAP 0:2:0\nINDEX 1 0:4:0\nTRACK 3 CDG\nINDEX 1 0:8:0\n");

    studio.ok("cdrecord dev=sim:disc,media=cd-r -verify cuefile=a.cue " + mode);

    assertThat(studio.data("disc", 7, 1)).containsOnly(7);
    assertThat(studio.raw("disc", 600, 300)).isEqualTo(Arrays.copyOf(one, 300 * Sector.BYTES));
    try (Device device = studio.open("disc")) {
      byte[] read = device.reads().raw(900, 1, false, true, 0);
      assertThat(IntStream.range(Sector.BYTES, 2448))
          .allMatch(at -> ((read[at] ^ graphics[at]) & 0x3F) == 0);
    }
  }

  @Test
  void onlyTheSamplesOfAnySoundFileAreWritten() throws IOException {
    byte[] swapped = new byte[two.length];
    IntStream.range(0, two.length).forEach(at -> swapped[at] = two[at ^ 1]);
    String list = "4c495354 05000000 494e464f2100";
    save(
        "a.WAV",
        "52494646 ffffffff 57415645"
            + list
            + "666d7420 28000000 feff 0200 44ac0000 10b10200 0400 1000 1600 1000 03000000 01000000 0000 1000 800000aa00389b71 64617461 005b0e00",
        two,
        list);
    save("a.au", "2e736e64 0000001c ffffffff 00000003 0000ac44 00000002 6e6f7465", swapped, "");
    save("a.cdr", "", swapped, "");
    save(
        "a.aiff",
        "464f524d 00000000 41494646 434f4d4d 00000012 0002 000396c0 0010 400eac44000000000000 53534e44 000e5b08 00000000 00000000",
        swapped,
        "");
    studio.write("aiff.cue", "FILE a.aiff AIFF\nTRACK 1 AUDIO\nINDEX 1 0:0:0\n");

    for (String input : List.of("a.WAV", "a.au", "-audio a.cdr", "cuefile=aiff.cue")) {
      String disc = "disc" + input.hashCode();
      assertThat(studio.ok("cdrecord dev=sim:" + disc + ",media=cd-r -sao " + input))
          .contains("(400 sectors)");
      assertThat(studio.raw(disc, 0, 400)).as(input).isEqualTo(two);
    }
    Files.write(scratch.resolve("cut.wav"), Arrays.copyOf(studio.bytes("two.wav"), 5000));
    assertThat(studio.fails(255, "cdrecord dev=sim:disc,media=cd-r -pad cut.wav"))
        .contains("cut.wav: it is cut short");
    save("mono.au", "2e736e64 00000018 ffffffff 00000003 0000ac44 00000001", swapped, "");
    assertThat(studio.fails(255, "cdrecord dev=sim:disc,media=cd-r mono.au"))
        .contains("1 channels of 16 bits");
  }

  @Test
  void infFilesGiveTheSameDiscAsTheSheetFromFilesOrFromAPipe() throws IOException {
    studio.write(
        "track.inf",
        "# notes\r\nMCN= 0123456789012\r\nAlbumtitle= 'Caf\u00e9 album'\r\nTracktitle= 'One'\r\nTracklength= 450, 0\r\nIndex= 0\r\nIndex0= 375\r\n");
    studio.write(
        "two.inf",
        "ISRC= US-ABC-26-00002\nTracklength= 400, 0\nPre-emphasis= yes\nCopy_permitted= yes\nIndex= 0 150\nIndex0= -1\n");
    studio.input =
        new SequenceInputStream(new ByteArrayInputStream(one), new ByteArrayInputStream(two));
    List<String> inputs =
        List.of(
            "cuefile=clean.cue",
            "-useinfo track.wav two.wav",
            "-useinfo -audio -swab track.inf two.inf");

    for (int n = 0; n < inputs.size(); n++) {
      studio.ok(
          "cdrecord dev=sim:disc"
              + n
              + ",media=cd-r,trace="
              + scratch.resolve("trace" + n)
              + " -sao -text "
              + inputs.get(n));
      assertThat(Sent.read(scratch.resolve("trace" + n)))
          .as(inputs.get(n))
          .isEqualTo(Sent.read(scratch.resolve("trace0")));
    }
  }

  @Test
  void cdTextThatIsSavedFromADiscCanBeWrittenAgain() throws IOException {
    studio.ok("cdrecord dev=sim:first,media=cd-r -sao -text cuefile=clean.cue");
    studio.ok("cdrecord dev=sim:first -vv -toc");
    byte[] packs = studio.bytes("cdtext.dat");

    studio.ok("cdrecord dev=sim:second,media=cd-r -raw textfile=cdtext.dat track.wav two.wav");
    studio.ok("cdrecord dev=sim:second -vv -toc");

    assertThat(studio.bytes("cdtext.dat")).isEqualTo(packs);
  }

  private void save(String name, String headHex, byte[] samples, String tailHex)
      throws IOException {
    try (OutputStream out = Files.newOutputStream(scratch.resolve(name))) {
      out.write(HexFormat.of().parseHex(headHex.replace(" ", "")));
      out.write(samples);
      out.write(HexFormat.of().parseHex(tailHex.replace(" ", "")));
    }
  }

  /** Track and index, as the sub-channel has them. */
  private String place(int address) throws IOException {
    try (Device device = studio.open("disc")) {
      byte[] q = SubChannel.q(device.reads().raw(address, 1, false, true, 0), Sector.BYTES);
      return q[1] + "." + q[2];
    }
  }
}
