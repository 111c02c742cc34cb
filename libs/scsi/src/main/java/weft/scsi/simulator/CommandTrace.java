package weft.scsi.simulator;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import weft.scsi.command.Reply;
import weft.scsi.command.Request;
import weft.scsi.command.Transport;

/** Appends each command to a file: its block, the data that went to the drive, and the status. */
record CommandTrace(Transport drive, Path file) implements Transport {
  @Override
  public Reply execute(Request request) throws IOException {
    Reply reply = drive.execute(request);
    byte[] cdb = request.cdbBytes();
    byte[] sent =
        request.direction() == Request.Direction.TO_DEVICE ? request.dataBytes() : new byte[0];
    byte[] entry = new byte[9 + cdb.length + sent.length];
    ByteBuffer.wrap(entry)
        .putInt(cdb.length)
        .put(cdb)
        .putInt(sent.length)
        .put(sent)
        .put((byte) reply.status());
    Files.write(file, entry, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    return reply;
  }

  @Override
  public void reset() throws IOException {
    drive.reset();
  }

  @Override
  public void close() throws IOException {
    drive.close();
  }
}
