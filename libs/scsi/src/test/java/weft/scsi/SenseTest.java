package weft.scsi;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.scsi.command.Reply;
import weft.scsi.command.Sense;

class SenseTest {
  @ParameterizedTest
  @CsvSource({
    "700002000000000a000000000408, WAIT, 2/04/08 (not ready: long write in progress)",
    "700002000000000a000000003a00, FAIL, 2/3A/00 (not ready: no medium)",
    "f10003000000000a000000000c00, RETRY, 3/0C/00 (medium error: write error)",
    "72062800, RETRY, 6/28/00 (unit attention: the medium may have changed)",
    "72011700, DONE, 1/17/00 (recovered error)",
    "7000, FAIL, 0/00/00 (no sense)"
  })
  void senseDataDecidesWhatHappensNext(String hex, Reply.Advice advice, String words) {
    Sense sense = Sense.parse(HexFormat.of().parseHex(hex));

    assertThat(sense.advice()).isEqualTo(advice);
    assertThat(sense.describe()).isEqualTo(words);
  }
}
