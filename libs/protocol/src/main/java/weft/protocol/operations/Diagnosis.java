package weft.protocol.operations;

import java.util.List;

/** {@code GET /api/v1/doctor}. */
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
