package weft.agent;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.util.Optional;

/** The agent's own settings. */
@ConfigMapping(prefix = "weft.agent")
public interface AgentSettings {
  /** Claims are made in this name, so it must be unique and must not change. */
  String name();

  /** Its own credential, which archive-service knows under its name. */
  String token();

  /** Needs room for an archive's files and its image. */
  Path workDir();

  /** A device name, or {@code sim-loader:DIR} with a simulated recorder's options. */
  String recorder();

  /** Where remote copies go: a directory, or {@code s3://BUCKET[/FOLDER]}. */
  Optional<String> remote();

  /** A directory on the disk that has the server's data. By default, the work directory. */
  Optional<Path> dataDir();

  /** Without Kafka, it asks for work more often, and archive-service sends its events. */
  @WithDefault("true")
  boolean kafka();

  /** How many archives of each project a simulated loader keeps; 0 for all. */
  @WithDefault("2")
  int keepImages();
}
