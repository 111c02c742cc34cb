package weft.scsi.host;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.scsi.command.Opcode;
import weft.scsi.command.Request;

/** The drive lab's adapter always reports whole transfers, so the header is made here. */
class SgIoTransportTest {
  /** {@code offsetof(sg_io_hdr_t, resid)} on 64-bit Linux. */
  private static final int RESID = 72;

  @ParameterizedTest
  @CsvSource({"0,0", "2048,2048", "-1,0", "9999,4096"})
  void theKernelsResidualCountIsPassedOn(int resid, int missing) throws IOException {
    Request read =
        new Request(
            Opcode.READ.cdb(),
            Request.Direction.FROM_DEVICE,
            ByteBuffer.allocate(4096),
            Duration.ZERO);
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment header = arena.allocate(88, 8);
      header.set(JAVA_INT, RESID, resid);

      assertThat(
              SgIoTransport.replyTo(Path.of("drive"), read, header, arena.allocate(64)).missing())
          .isEqualTo(missing);
    }
  }
}
