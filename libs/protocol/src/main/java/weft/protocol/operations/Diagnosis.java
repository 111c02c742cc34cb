package weft.protocol.operations;

import java.util.List;

/** What a check of the deployment found. */
public record Diagnosis(List<Check> checks) {
  /** {@code remedy} is empty if all is well. */
  public record Check(Grade grade, String subject, String finding, String remedy) {}

  /** How bad it is. */
  public enum Grade {
    OK,
    WARNING,
    FAULT
  }
}
