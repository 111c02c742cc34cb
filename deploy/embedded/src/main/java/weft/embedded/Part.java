package weft.embedded;

/** The stack's processes, in the order in which they start. */
enum Part {
  BROKER("broker"),
  HISTORY("history-service"),
  LOCKS("lock-service"),
  ARCHIVE("archive-service"),
  GATEWAY("gateway"),
  AGENT("burner-agent");

  private final String id;

  Part(String id) {
    this.id = id;
  }

  /** Its jars, relative to the checkout. */
  String built() {
    return this == BROKER ? "deploy/broker/target/lib" : id + "/target/quarkus-app";
  }

  /** Its name in messages and file names. */
  @Override
  public String toString() {
    return id;
  }
}
