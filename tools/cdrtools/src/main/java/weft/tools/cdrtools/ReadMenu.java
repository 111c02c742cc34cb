package weft.tools.cdrtools;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import weft.scsi.command.Device;
import weft.scsi.reading.DiscLayout;
import weft.scsi.reading.Patching;
import weft.scsi.reading.SectorRange;

/**
 * The interactive mode. Each function keeps readom's number, and turns its answers into options.
 */
final class ReadMenu {
  private static final String MENU =
      "0:quit  5:ovtime  6:cap  11:read disk  12:write disk\n17:c2err  18:clone  20:full toc\n";
  private static final int LAST = 20;

  private final ToolOutput console;
  private final Device device;
  private final ReadOptions options;
  private final Questions questions;

  ReadMenu(ToolOutput console, Device device, ReadOptions options) {
    this.console = console;
    this.device = device;
    this.options = options;
    questions = new Questions(console);
  }

  /** Until 0, the end of the input, or the first failure. */
  void run() throws IOException {
    for (boolean first = true; ; first = false) {
      console.print(MENU);
      OptionalLong choice = questions.numberUnlessEnded("Enter selection:", 0, 0, LAST);
      if (choice.orElse(0) == 0) {
        console.print("\n");
        if (choice.isEmpty() && first) {
          throw new EOFException(
              "no function was chosen; f=FILE reads the disc, and -help lists the options");
        }
        return;
      }
      perform((int) choice.getAsLong());
    }
  }

  private void perform(int choice) throws IOException {
    switch (choice) {
      case 5 -> perform("overhead");
      case 6 -> new ReadReports(console, device).capacity(DiscLayout.of(device).end());
      case 11 -> {
        long end = DiscLayout.of(device).end();
        if (questions.yes("Ignore disk size?")) {
          throw new IOException("Weft never reads past the disc's end; answer n");
        }
        copy(List.of(), end);
      }
      case 12 -> copy(List.of(new Argument("w", "")), Patching.room(device));
      case 17 -> perform("c2scan");
      case 18 -> perform("clone");
      case 20 -> perform("fulltoc");
      default ->
          throw new IOException(
              "function "
                  + choice
                  + " is refused: the manual does not say what it does; choose one from the menu");
    }
  }

  private void copy(List<Argument> flags, long end) throws IOException {
    List<Argument> answers = new ArrayList<>(flags);
    answers.add(new Argument("f", questions.fileName()));
    long first = questions.number("Enter starting sector for copy:", 0, 0, end - 1);
    long count = questions.number("Enter number of sectors to copy:", end - first, 1, end - first);
    if (count < end) {
      answers.add(new Argument("sectors", new SectorRange(first, first + count).toString()));
    }
    int most = options.sectorsPerTransfer(device);
    perform(
        answers,
        (int) questions.number("Enter number of sectors per copy:", most, 1, most)
            * options.form.transferred());
  }

  private void perform(String flag) throws IOException {
    perform(List.of(new Argument(flag, "")), options.transferBytes);
  }

  private void perform(List<Argument> answers, int transferBytes) throws IOException {
    Readcd.perform(
        console,
        device,
        new ReadOptions(
            Stream.concat(options.arguments.stream(), answers.stream()).toList(), transferBytes));
  }
}
