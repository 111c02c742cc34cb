package weft.commands;

import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassFileVersion;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.ClassModel;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeTransform;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import weft.files.Durable;

/**
 * A step of the build: joins the commands' jars into one, whose classes the JVM's start-up cache
 * can all hold. The JDK searches every jar for services before it opens a connection.
 */
final class JarPreparation {
  /** Signatures are among these: the cache leaves out signed classes. */
  private static final Pattern LEFT_OUT =
      Pattern.compile(
          "module-info.class|META-INF/(MANIFEST.MF|INDEX.LIST|[^/]*\\.(SF|RSA)|(maven|versions)/.*)|.*/");

  private final ZipOutputStream out;
  private final Set<String> written = new HashSet<>();
  private final ClassFile format =
      ClassFile.of(
          ClassFile.StackMapsOption.GENERATE_STACK_MAPS,
          ClassFile.ClassHierarchyResolverOption.of(
              ClassHierarchyResolver.ofResourceParsing(JarPreparation.class.getClassLoader())
                  .cached()));

  private final LazyDecimals decimals = new LazyDecimals();

  private JarPreparation(ZipOutputStream out) throws IOException {
    this.out = out;
  }

  /**
   * The arguments are the result and the jar that gives the manifest. The others are on its own
   * class path.
   */
  public static void main(String[] arguments) throws IOException {
    List<String> jars =
        Stream.concat(
                Stream.of(arguments[1]),
                Stream.of(System.getProperty("java.class.path").split(":", -1))
                    .filter(entry -> entry.endsWith(".jar")))
            .toList();
    Manifest manifest;
    try (JarFile first = new JarFile(jars.getFirst())) {
      manifest = first.getManifest();
    }
    Durable.replace(
        Path.of(arguments[0]),
        "rw-r--r--",
        file -> {
          JarOutputStream out = new JarOutputStream(file, manifest);
          out.setLevel(Deflater.BEST_SPEED);
          JarPreparation joined = new JarPreparation(out);
          for (String jar : jars) {
            joined.add(Path.of(jar));
          }
          out.finish();
        });
  }

  private void add(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = entry.getName();
        if (LEFT_OUT.matcher(name).matches()) {
          continue;
        }
        if (name.matches("META-INF/[^/]*|about.html")) {
          name = "META-INF/notices/" + jar.getFileName() + "/" + Path.of(name).getFileName();
        }
        if (!written.add(name)) {
          throw new IOException(jar + " is the second jar that has " + name);
        }
        byte[] bytes = zip.getInputStream(entry).readAllBytes();
        out.putNextEntry(new ZipEntry(name));
        out.write(name.endsWith(".class") ? prepared(name, bytes) : bytes);
      }
    }
  }

  private byte[] prepared(String name, byte[] bytes) {
    ClassModel model = format.parse(bytes);
    if (name.startsWith("weft/") && RecordMethods.areLinkedAtRunTime(model)) {
      return format.transformClass(model, RecordMethods.spellOut(model));
    }
    if (decimals.appliesTo(model)) {
      return decimals.transform(format, model);
    }
    return name.startsWith("picocli/") && model.majorVersion() < ClassFile.JAVA_7_VERSION
        ? format.transformClass(model, withStackMaps())
        : bytes;
  }

  /** The cache leaves out Java 5 classes. */
  private static ClassTransform withStackMaps() {
    ClassTransform version =
        (builder, element) ->
            builder.with(
                element instanceof ClassFileVersion
                    ? ClassFileVersion.of(ClassFile.JAVA_7_VERSION, 0)
                    : element);
    return version.andThen(ClassTransform.transformingMethodBodies(CodeTransform.ACCEPT_ALL));
  }
}
