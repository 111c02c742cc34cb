package weft.tools.cdrtools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.scsi.command.Device;
import weft.testing.drives.RscsiServer;

/** {@code REMOTE:} against our own test server. The drive lab tries Debian's. */
@Tag("slow")
class RemoteTest {
  @TempDir Path scratch;
  private Studio studio;

  @BeforeEach
  void aShellThatRunsItsLastWord() throws IOException {
    studio = new Studio(scratch);
    studio.write(
        "rsh",
        "#!/bin/sh\necho \"$1 $2 $3\" >\"$0.login\"\nshift $(($# - 1))\nexec sh -c \"$1\"\n");
    Files.setPosixFilePermissions(
        scratch.resolve("rsh"), PosixFilePermissions.fromString("rwx------"));
    studio.environment.put("RSH", scratch.resolve("rsh").toString());
  }

  @Test
  void aRemoteDriveBurnsVerifiesAndReportsItsSense() throws IOException {
    byte[] image = studio.noise("image", 100 * Device.SECTOR);
    studio.environment.put(
        "RSCSI",
        "'%s/bin/java' -cp '%s' %s sim:%s/disc"
            .formatted(
                System.getProperty("java.home"),
                System.getProperty("java.class.path"),
                RscsiServer.class.getName(),
                scratch));

    studio.ok("cdrecord dev=REMOTE:user1@host1:0,0,0 -verify image");

    assertThat(studio.data("disc", 0, 100)).isEqualTo(image);
    assertThat(scratch.resolve("rsh.login")).hasContent("host1 -l user1");
    assertThat(studio.ok("cdrecord dev=REMOTE:host1: -scanbus"))
        .contains("\t0,0,0\t  0) 'WEFT    '", "\t0,1,0\t  1) *");
    assertThat(studio.fails(254, "cdrecord dev=REMOTE:host1: -force blank=fast"))
        .contains("Sense Key: 0x5 Illegal Request");
  }

  @Test
  void aLoginThatFailsOrChattersIsNamed() {
    studio.environment.put("RSCSI", "exit 1");
    assertThat(studio.fails(255, "cdrecord dev=REMOTE:host1:0,0,0 -inq"))
        .contains("host1: the remote SCSI server has gone");
    studio.environment.put("RSCSI", "echo Welcome; cat >/dev/null");
    assertThat(studio.fails(255, "cdrecord dev=REMOTE:host1:0,0,0 -inq"))
        .contains("that the login prints nothing");
  }
}
