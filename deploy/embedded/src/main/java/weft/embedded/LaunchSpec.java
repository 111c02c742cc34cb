package weft.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import weft.files.Sha256;
import weft.protocol.Plaintext;

/**
 * How one part is run. Paths are relative to the stack's home, its working directory, so that no
 * character of that path can be taken for syntax. Secrets are in the environment, not in arguments.
 */
record LaunchSpec(List<String> arguments, Map<String, String> environment) {
  /** Lets the parity code load the Vector API. */
  private static final String VECTOR_LOADING =
      "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED";

  static final String OWN_AGENT = "embedded";

  static final String BROKER_SETTINGS = "run/broker.properties";

  private static final String SQLITE =
      "?journal_mode=WAL&synchronous=FULL&busy_timeout=30000&foreign_keys=true&transaction_mode=IMMEDIATE";

  static LaunchSpec of(StackPart part, StackSettings settings) throws StackException {
    return part == StackPart.BROKER
        ? broker(settings, "kafka.Kafka", BROKER_SETTINGS)
        : service(part, settings);
  }

  static LaunchSpec formatBroker(StackSettings settings) throws StackException {
    return broker(
        settings,
        "kafka.tools.StorageTool",
        "format",
        "--cluster-id",
        settings.required("cluster-id"),
        "--config",
        BROKER_SETTINGS,
        "--ignore-formatted");
  }

  static String brokerSettings(StackSettings settings) throws StackException {
    String controller = address(settings, StackSettings.CONTROLLER);
    String own = KafkaUser.WEFT.login(settings) + KafkaUser.WEFT.account(settings);
    return String.join(
        "\n",
        "node.id=1",
        "process.roles=broker,controller",
        "controller.quorum.voters=1@" + controller,
        "controller.listener.names=CONTROLLER",
        "listeners=CLIENTS://"
            + address(settings, StackPart.BROKER)
            + ",CONTROLLER://"
            + controller,
        "listener.security.protocol.map=CLIENTS:SASL_PLAINTEXT,CONTROLLER:SASL_PLAINTEXT",
        "inter.broker.listener.name=CLIENTS",
        "sasl.enabled.mechanisms=PLAIN",
        "sasl.mechanism.inter.broker.protocol=PLAIN",
        "sasl.mechanism.controller.protocol=PLAIN",
        "listener.name.controller.plain.sasl.jaas.config=" + own + ";",
        "listener.name.clients.plain.sasl.jaas.config="
            + own
            + KafkaUser.AGENT.account(settings)
            + KafkaUser.READER.account(settings)
            + ";",
        "authorizer.class.name=weft.broker.TopicAccess",
        "log.dirs=data/broker",
        "log.flush.interval.messages=1",
        "log.cleaner.dedupe.buffer.size=4194304",
        "log.roll.hours=24",
        "offsets.topic.replication.factor=1",
        "offsets.topic.num.partitions=1",
        "group.initial.rebalance.delay.ms=0",
        // A killed broker cannot register again until its old session has run out.
        "broker.heartbeat.interval.ms=1000",
        "broker.session.timeout.ms=6000",
        // By default it gives up after a minute, which a busy machine can exceed.
        "initial.broker.registration.timeout.ms=" + Readiness.LIMIT.toMillis(),
        "");
  }

  /** The JVM's own arguments, with the class path. */
  List<String> withoutProgram() {
    int path = Math.max(arguments.indexOf("-jar"), arguments.indexOf("-cp"));
    List<String> flags = new ArrayList<>(arguments.subList(0, path));
    flags.addAll(List.of("-cp", arguments.get(path + 1)));
    return flags;
  }

  /** Changes whenever the part would have to be restarted to follow the settings. */
  String fingerprint() {
    return Sha256.of((arguments + " " + new TreeMap<>(environment)).getBytes(UTF_8));
  }

  private static LaunchSpec broker(StackSettings settings, String... program)
      throws StackException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                "-Dorg.slf4j.simpleLogger.showDateTime=true",
                "-Dorg.slf4j.simpleLogger.dateTimeFormat=yyyy-MM-dd HH:mm:ss",
                "-cp",
                "run/jars/broker/*"));
    arguments.addAll(List.of(program));
    // Unread: it makes the fingerprint follow the file.
    return new LaunchSpec(
        arguments,
        Map.of("WEFT_BROKER_SETTINGS", Sha256.of(brokerSettings(settings).getBytes(UTF_8))));
  }

  private static LaunchSpec service(StackPart part, StackSettings settings) throws StackException {
    Map<String, String> environment =
        new HashMap<>(
            Map.of(
                "QUARKUS_HTTP_HOST",
                "127.0.0.1",
                "QUARKUS_HTTP_PORT",
                String.valueOf(settings.port(part.toString())),
                "QUARKUS_DATASOURCE_SQLITE_JDBC_URL",
                "jdbc:sqlite:data/" + part + ".db" + SQLITE,
                "KAFKA_BOOTSTRAP_SERVERS",
                address(settings, StackPart.BROKER),
                "WEFT_SERVICE_TOKEN",
                settings.required("service-token"),
                "WEFT_HISTORY_SERVICE_URL",
                "http://" + address(settings, StackPart.HISTORY),
                "WEFT_LOCK_SERVICE_URL",
                "http://" + address(settings, StackPart.LOCKS),
                "WEFT_ARCHIVE_SERVICE_URL",
                "http://" + address(settings, StackPart.ARCHIVE)));
    environment.putAll(
        (part == StackPart.AGENT ? KafkaUser.AGENT : KafkaUser.WEFT).environment(settings));
    settings
        .choice(Plaintext.SETTING)
        .ifPresent(value -> environment.put(Plaintext.SETTING, value));
    settings
        .choice(StackSettings.TRACES)
        .ifPresent(
            url ->
                environment.putAll(
                    Map.of(
                        "QUARKUS_OTEL_SDK_DISABLED",
                        "false",
                        "QUARKUS_OTEL_EXPORTER_OTLP_ENDPOINT",
                        url)));
    switch (part) {
      case HISTORY -> environment.put("WEFT_OBJECTS_DIR", "data/objects");
      case ARCHIVE -> {
        environment.put(
            "WEFT_ARCHIVE_AGENT_TOKENS",
            OWN_AGENT
                + "="
                + settings.required("agent-token")
                + settings.choice(StackSettings.AGENTS).map(more -> "," + more).orElse(""));
        Stream.of(StackSettings.CRON, StackSettings.TIMEZONE, StackSettings.WEBHOOK)
            .forEach(
                name -> settings.choice(name).ifPresent(value -> environment.put(name, value)));
      }
      case GATEWAY -> {
        environment.put("WEFT_ADMIN_TOKEN", settings.required("admin-token"));
        environment.put("WEFT_RELAY_AGENTS", "true");
        Listener.of(settings).ifPresent(listener -> environment.putAll(listener.gatewaySettings()));
      }
      case AGENT -> {
        environment.remove("WEFT_SERVICE_TOKEN");
        environment.put("WEFT_AGENT_TOKEN", settings.required("agent-token"));
        environment.putAll(
            Map.of(
                "WEFT_AGENT_NAME",
                OWN_AGENT,
                "WEFT_AGENT_WORK_DIR",
                "data/burns",
                "WEFT_AGENT_DATA_DIR",
                "data",
                "WEFT_AGENT_RECORDER",
                settings.choice(StackSettings.RECORDER).orElse("sim-loader:discs")));
        settings
            .choice(StackSettings.REMOTE)
            .ifPresent(value -> environment.put("WEFT_AGENT_REMOTE", value));
        settings
            .choice(StackSettings.KEEP_IMAGES)
            .ifPresent(value -> environment.put("WEFT_AGENT_KEEP_IMAGES", value));
        StackSettings.S3.forEach(
            name -> settings.choice(name).ifPresent(value -> environment.put(name, value)));
      }
      case BROKER, LOCKS -> {}
    }
    List<String> arguments = new ArrayList<>(jvmFlags(part));
    arguments.addAll(List.of("-jar", "run/jars/" + part + "/quarkus-run.jar"));
    return new LaunchSpec(arguments, environment);
  }

  private static List<String> jvmFlags(StackPart part) {
    // Large files would fill a small young generation a hundred times for each GB.
    boolean passesFiles = part == StackPart.HISTORY || part == StackPart.GATEWAY;
    // SHA-256 needs the optimising compiler. The other parts start faster without it.
    boolean digestsFiles = part == StackPart.HISTORY || part == StackPart.AGENT;
    List<String> flags =
        new ArrayList<>(
            List.of(
                passesFiles ? "-Xms96m" : "-Xms32m",
                "-Xmx512m",
                "-XX:TieredStopAtLevel=" + (digestsFiles ? 4 : 1),
                // A small team's requests are few, and would stay in the interpreter for days.
                "-XX:Tier0InvokeNotifyFreqLog=6",
                "-XX:Tier3InvocationThreshold=60",
                "-XX:Tier3MinInvocationThreshold=60",
                // Otherwise SHA-256 waits while the frameworks are optimised.
                "-XX:Tier4InvocationThreshold=150000",
                "-XX:Tier4MinInvocationThreshold=100000",
                "-XX:Tier4CompileThreshold=1000000",
                "-XX:Tier4BackEdgeThreshold=1000000",
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=CompileThresholdScaling,sun.security.provider.DigestBase::*,0.0005",
                VECTOR_LOADING));
    if (part == StackPart.HISTORY) {
      // Little of its code reaches the optimising compiler, and counting for that slows the rest.
      flags.add("-XX:+UnlockDiagnosticVMOptions");
      Stream.of("Branches", "Calls", "Checkcasts", "InlinedCalls", "VirtualCalls")
          .forEach(counted -> flags.add("-XX:-C1Profile" + counted));
    }
    return flags;
  }

  private static String address(StackSettings settings, Object listener) throws StackException {
    return "127.0.0.1:" + settings.port(listener.toString());
  }
}
