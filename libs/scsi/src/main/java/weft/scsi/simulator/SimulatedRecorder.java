package weft.scsi.simulator;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.OptionalInt;
import weft.scsi.cd.Msf;
import weft.scsi.command.Opcode;
import weft.scsi.command.Reply;
import weft.scsi.command.Request;
import weft.scsi.command.Sense;
import weft.scsi.command.Transport;

/**
 * Hands each command to the part of the drive that it concerns, and lets the scripted faults
 * strike.
 */
final class SimulatedRecorder implements Transport {
  private final SimulatedDisc disc;
  private final SimulatorOptions options;
  private final Mechanism mechanism;
  private final Speeds speeds;
  private final ModePages pages;
  private final CdWriter cdWriter;
  private final Reader reader;
  private final CdReads cdReads;
  private boolean powered = true;
  private boolean trayWasForced;

  SimulatedRecorder(SimulatedDisc disc, SimulatorOptions options) {
    this.disc = disc;
    this.options = options;
    mechanism = new Mechanism(options.notReady);
    speeds = new Speeds(disc);
    pages = new ModePages(disc, speeds);
    cdWriter = new CdWriter(disc, pages);
    reader = new Reader(disc, pages, options.wrongBytes, options.misread, options.ignoreFua);
    cdReads = new CdReads(reader);
  }

  @Override
  public Reply execute(Request request) throws IOException {
    requirePower();
    try {
      Opcode opcode =
          Opcode.of(request.opcode()).orElseThrow(() -> new Refusal(Sense.INVALID_OPCODE));
      Refusal.unless(request.cdbBytes().length >= opcode.cdbLength(), Sense.INVALID_FIELD);
      Exchange command = new Exchange(request);
      run(opcode, command);
      return Reply.GOOD.withMissing(command.missing());
    } catch (Refusal refusal) {
      return Reply.refused(refusal.sense());
    }
  }

  /** The commands that leave a unit attention pending. */
  private void run(Opcode opcode, Exchange command) throws IOException {
    switch (opcode) {
      case INQUIRY -> Inquiry.identify(command);
      // Sense data goes with the refusal itself, so none is left to ask for.
      case REQUEST_SENSE ->
          command.answer(ByteBuffer.wrap(Sense.NONE.toBytes()), command.byteAt(4));
      case REPORT_LUNS ->
          command.answer(ByteBuffer.allocate(16).putInt(0, 8), Math.max(0, command.intAt(6)));
      case GET_CONFIGURATION ->
          Features.report(command, disc.contents(), mechanism.isLoaded(), options.manualTray);
      case GET_EVENT_STATUS -> mechanism.eventStatus(command);
      default -> runOnDrive(opcode, command);
    }
  }

  private void runOnDrive(Opcode opcode, Exchange command) throws IOException {
    mechanism.requireAttended();
    switch (opcode) {
      case MODE_SENSE, MODE_SENSE_6 ->
          pages.sense(command, opcode == Opcode.MODE_SENSE_6, mechanism.isLocked());
      case MODE_SELECT, MODE_SELECT_6 -> {
        pages.select(command, opcode == Opcode.MODE_SELECT_6);
        if (disc.isTestWrite() && !pages.writing().isTest()) {
          stopWriting();
        }
      }
      case PREVENT_ALLOW_MEDIUM_REMOVAL -> mechanism.preventOrAllow(command);
      case START_STOP_UNIT -> startOrStop(command);
      case MECHANISM_STATUS -> mechanism.status(command);
      case SET_CD_SPEED -> speeds.setCdSpeed(command);
      case SET_STREAMING -> speeds.setStreaming(command);
      case GET_PERFORMANCE -> speeds.performance(command);
      case READ_BUFFER_CAPACITY -> Inquiry.bufferCapacity(command);
      case READ_BUFFER -> throw new Refusal(Sense.INVALID_OPCODE);
      default -> runOnDisc(opcode, command);
    }
  }

  private void runOnDisc(Opcode opcode, Exchange command) throws IOException {
    mechanism.requireReady();
    DiscState contents = disc.contents();
    switch (opcode) {
      case TEST_UNIT_READY, REZERO_UNIT -> {}
      case SEND_OPC -> command.received(command.shortAt(7));
      case READ_CAPACITY -> new DiscQueries(contents).capacity(command);
      case READ_DISC_INFORMATION -> new DiscQueries(contents).disc(command);
      case READ_TRACK_INFORMATION ->
          new DiscQueries(contents).track(command, cdWriter.sessionAddress());
      case READ_TOC -> new TocReports(contents).report(command);
      case READ_DISC_STRUCTURE -> new Structures(disc).read(command);
      case READ_FORMAT_CAPACITIES -> new Formatting(disc).capacities(command);
      case SEEK -> cdReads.seek(command.intAt(2));
      case READ_HEADER -> cdReads.header(command);
      case READ_SUB_CHANNEL -> cdReads.subChannel(command);
      case READ, READ_12, READ_CD, READ_CD_MSF -> read(opcode, command);
      case SYNCHRONIZE_CACHE -> writer().synchronize();
      default -> record(opcode, command);
    }
  }

  private void read(Opcode opcode, Exchange command) throws IOException {
    ByteBuffer cdb = command.request().cdb();
    int first = opcode == Opcode.READ_CD_MSF ? Msf.at(cdb, 3).address() : command.intAt(2);
    int count =
        switch (opcode) {
          case READ -> command.shortAt(7);
          case READ_12 -> command.intAt(6);
          case READ_CD -> command.intAt(5) & 0xFFFFFF;
          default -> Msf.at(cdb, 6).address() - first;
        };
    strike(first, count);
    if (opcode == Opcode.READ || opcode == Opcode.READ_12) {
      reader.read(command, first, count);
    } else {
      cdReads.read(command, first, count);
    }
    if (reaches(options.shortRead, first, count)) {
      command.cutAt(
          command.request().data().capacity() / count * (options.shortRead.getAsInt() - first));
    }
  }

  private void record(Opcode opcode, Exchange command) throws IOException {
    Refusal.unless(disc.store.isWritable(), Refusal.WRITE_PROTECTED);
    if (opcode == Opcode.BLANK || opcode == Opcode.FORMAT_UNIT) {
      stopWriting();
    } else {
      disc.setTestWrite(disc.contents().obeysWriteParameters() && pages.writing().isTest());
    }
    switch (opcode) {
      case WRITE -> write(command, command.shortAt(7));
      case WRITE_12 -> write(command, command.intAt(6));
      case RESERVE_TRACK -> {
        Refusal.unless(!command.has(1, 3), Sense.INVALID_FIELD);
        writer().reserve(command.intAt(5));
      }
      case CLOSE_TRACK_SESSION -> {
        int function = command.byteAt(2) & 7;
        takeClosingTime(command);
        writer().close(function, command.shortAt(4));
        Refusal.unless(!options.closeError || function == Writer.CLOSE_TRACK, Sense.INVALID_FIELD);
      }
      case SEND_CUE_SHEET -> cdWriter.sendCueSheet(command);
      case SEND_DISC_STRUCTURE -> new Structures(disc).send(command, pages.writing());
      case BLANK -> Blanking.blank(command, disc);
      case FORMAT_UNIT -> new Formatting(disc).format(command);
      default -> throw new Refusal(Sense.INVALID_OPCODE);
    }
  }

  /** With IMMED the drive is busy afterwards. Without it, a host that gives up resets the drive. */
  private void takeClosingTime(Exchange command) throws IOException {
    if (command.has(1, 1)) {
      mechanism.workInBackground();
    } else if (command.request().timeout().toMinutes() < options.closeMinutes) {
      reset();
      throw new IOException(
          "the simulated recorder was still closing the disc when its time ran out");
    }
  }

  private void write(Exchange command, int count) throws IOException {
    int address = command.intAt(2);
    if (count == 0) {
      command.received(0);
      return;
    }
    Refusal.unless(count > 0, Sense.INVALID_FIELD);
    pause();
    strike(address, count);
    if (reaches(options.underrun, address, count)
        && disc.contents().obeysWriteParameters()
        && !pages.writing().survivesUnderrun()) {
      stopWriting();
      throw new Refusal(Sense.LOSS_OF_STREAMING);
    }
    writer().write(command, address, count);
  }

  private Writer writer() {
    return switch (disc.contents().profile().writing()) {
      case CD -> cdWriter;
      case OVERWRITE -> new Overwriter(disc);
      default -> new SequentialWriter(disc, pages);
    };
  }

  private void startOrStop(Exchange command) throws IOException {
    if (command.has(4, 0xF0) || !command.has(4, 2)) {
      return;
    }
    if (command.has(4, 1)) {
      Refusal.unless(!options.manualTray || mechanism.isLoaded(), Sense.INVALID_FIELD);
      mechanism.load();
    } else {
      Refusal.unless(!mechanism.isLocked(), Refusal.REMOVAL_PREVENTED);
      openTray();
    }
  }

  /** The faults that end a read or a write when it reaches their sector. */
  private void strike(int first, int count) throws IOException {
    powered = !reaches(options.powerLost, first, count);
    requirePower();
    if (!trayWasForced && reaches(options.trayOpen, first, count)) {
      trayWasForced = true;
      openTray();
      throw new Refusal(Refusal.TRAY_OPEN);
    }
  }

  private static boolean reaches(OptionalInt sector, int first, int count) {
    return sector.isPresent()
        && sector.getAsInt() >= first
        && sector.getAsInt() < (long) first + count;
  }

  private void requirePower() throws IOException {
    if (!powered) {
      throw new IOException("the simulated recorder has lost power, and does not answer");
    }
  }

  private void pause() throws InterruptedIOException {
    try {
      if (options.delay > 0) {
        Thread.sleep(options.delay);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while writing");
    }
  }

  private void openTray() throws IOException {
    stopWriting();
    disc.cache.clear();
    mechanism.open();
  }

  private void stopWriting() throws IOException {
    cdWriter.dropSession();
    disc.setTestWrite(false);
    disc.contents().breakOff();
    disc.saveIfWritten();
  }

  @Override
  public void reset() throws IOException {
    requirePower();
    stopWriting();
    pages.reset();
    mechanism.reset();
  }

  @Override
  public void close() throws IOException {
    try (disc) {
      if (powered) {
        powered = false;
        stopWriting();
      }
    }
  }
}
