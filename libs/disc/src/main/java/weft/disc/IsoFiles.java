package weft.disc;

import java.io.IOException;
import java.io.OutputStream;
import weft.disc.iso.DirectoryRecord;
import weft.disc.iso.Iso;
import weft.disc.iso.IsoReader;
import weft.disc.iso.Unreadable;

/** The files of a volume's file system. */
record IsoFiles(IsoReader reader) implements VolumeFiles {
  @Override
  public boolean has(String path) {
    return reader.has(path);
  }

  @Override
  public Iterable<String> paths() {
    return reader.paths();
  }

  @Override
  public boolean copy(String path, OutputStream out) throws IOException {
    DirectoryRecord file = reader.file(path);
    if (file == null) {
      throw new Unreadable("missing from the disc");
    }
    reader.copy(file, out);
    return file.isExecutable();
  }

  @Override
  public void salvage(String path, long limit, OutputStream text) throws IOException {
    DirectoryRecord file = reader.file(path);
    if (file == null || file.size() > limit) {
      text.write(0);
      return;
    }
    for (long done = 0; done < file.size(); done += Iso.SECTOR) {
      try {
        byte[] sector = reader.read(file.sector() + done / Iso.SECTOR, 1);
        text.write(sector, 0, (int) Math.min(Iso.SECTOR, file.size() - done));
      } catch (Unreadable _) {
        text.write(new byte[] {0, '\n'});
      }
    }
  }
}
