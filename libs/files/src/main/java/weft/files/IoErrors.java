package weft.files;

import java.io.IOException;
import java.net.ConnectException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;

/** Words for I/O failures, since the JDK's commonest ones name the file but not the cause. */
public final class IoErrors {
  private IoErrors() {}

  public static String describe(IOException failure) {
    return switch (failure) {
      case NoSuchFileException e -> e.getFile() + ": no such file or directory";
      case AccessDeniedException e -> e.getFile() + ": permission denied";
      case FileAlreadyExistsException e -> e.getFile() + ": a file of that name is in the way";
      case NotDirectoryException e -> e.getFile() + ": not a directory";
      case DirectoryNotEmptyException e -> e.getFile() + ": the directory is not empty";
      case ConnectException _ -> "connection refused";
      default ->
          Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
    };
  }
}
