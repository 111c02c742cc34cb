package weft.codegen;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** Writes the codec {@code XJson} for a type {@code X}, and for each type that it holds. */
final class CodecWriter {
  private static final String CODECS = "weft.protocol.Codecs.";

  private final SourceFiles files;
  private final Set<? extends Element> compiled;
  private final Set<String> written = new HashSet<>();

  CodecWriter(SourceFiles files, Set<? extends Element> compiled) {
    this.files = files;
    this.compiled = compiled;
  }

  /** For a record or a package, with the records that are nested in it. */
  void writeAllIn(Element scope) {
    if (scope.getKind() == ElementKind.RECORD) {
      codecOf(scope.asType());
    }
    ElementFilter.typesIn(scope.getEnclosedElements()).stream()
        .filter(type -> !type.getModifiers().contains(Modifier.PRIVATE))
        .forEach(this::writeAllIn);
  }

  /** An expression for the type's codec, which is written if there is none yet. */
  String codecOf(TypeMirror type) {
    return switch (SourceFiles.raw(type)) {
      case "boolean", "java.lang.Boolean" -> CODECS + "BOOLEAN";
      case "int", "java.lang.Integer" -> CODECS + "INT";
      case "long", "java.lang.Long" -> CODECS + "LONG";
      case "java.lang.String" -> CODECS + "STRING";
      case "java.util.UUID" -> CODECS + "ID";
      case "java.net.URI" -> CODECS + "URL";
      case "java.time.Instant" -> CODECS + "INSTANT";
      case "java.time.LocalDate" -> CODECS + "DATE";
      case "java.util.List" -> CODECS + "listOf(" + codecOf(SourceFiles.argument(type, 0)) + ")";
      case "java.util.Set" -> CODECS + "setOf(" + codecOf(SourceFiles.argument(type, 0)) + ")";
      case "java.util.Map" -> CODECS + "mapOf(" + codecOf(SourceFiles.argument(type, 1)) + ")";
      default -> generated(type) + ".CODEC";
    };
  }

  private String generated(TypeMirror mirror) {
    if (!(mirror instanceof DeclaredType declared
            && declared.asElement() instanceof TypeElement type)
        || SourceFiles.raw(mirror).startsWith("java.")) {
      throw new IllegalArgumentException(mirror + " has no JSON form");
    }
    String name = files.binaryName(type).replace('$', '_') + "Json";
    if ((isBeingCompiled(type) || !files.exists(name)) && written.add(name)) {
      files.write(
          name,
          type,
          """
          public final class %1$s implements weft.protocol.Codec<%2$s> {
            public static final %1$s CODEC = new %1$s();

            static {
              weft.protocol.Codecs.register(%2$s.class, CODEC);
            }

            @Override
            public %2$s read(weft.protocol.JsonInput in) throws java.io.IOException {
          %3$s  }

            @Override
            public void write(%2$s value, weft.protocol.JsonOutput out) throws java.io.IOException {
          %4$s  }
          }
          """
              .formatted(
                  SourceFiles.simple(name),
                  type,
                  reading(type).indent(4),
                  writing(type).indent(4)));
    }
    return name;
  }

  private boolean isBeingCompiled(Element type) {
    return compiled.contains(type)
        || (type.getEnclosingElement() instanceof TypeElement outer && isBeingCompiled(outer));
  }

  private String reading(TypeElement type) {
    Optional<String> parser = parserOf(type);
    if (parser.isPresent()) {
      return "return " + parser.get() + "(in.text());";
    }
    if (type.getKind() == ElementKind.ENUM) {
      return "return in.constant(" + type + ".values());";
    }
    if (type.getKind() != ElementKind.RECORD) {
      throw new IllegalArgumentException(
          type + " has no JSON form: it is not a record, an enum or text");
    }
    StringBuilder locals = new StringBuilder();
    StringBuilder cases = new StringBuilder();
    StringJoiner arguments = new StringJoiner(",\n    ");
    for (RecordComponentElement field : type.getRecordComponents()) {
      String local = field.getSimpleName() + "_";
      locals.append("%s %s = null;\n".formatted(boxed(field.asType()), local));
      cases.append(
          "    case \"%s\" -> %s = in.nullable(%s);\n"
              .formatted(field.getSimpleName(), local, codecOf(field.asType())));
      arguments.add(checked(field, local));
    }
    return """
        %sin.beginObject();
        for (String name; (name = in.nextField()) != null; ) {
          switch (name) {
        %s    default -> in.unknownField();
          }
        }
        return new %s(
            %s);"""
        .formatted(locals, cases, type, arguments);
  }

  private static String checked(RecordComponentElement field, String local) {
    if (SourceFiles.isNullable(field.asType())) {
      return local;
    }
    if (field.asType().getKind() == TypeKind.BOOLEAN) {
      return local + " != null && " + local;
    }
    return Annotations.has(field.getAccessor(), "weft.protocol.EmptyIfAbsent")
        ? local + " == null ? java.util.List.of() : " + local
        : "in.required(\"" + field.getSimpleName() + "\", " + local + ")";
  }

  private String writing(TypeElement type) {
    if (parserOf(type).isPresent()) {
      return "out.text(value.toString());";
    }
    if (type.getKind() == ElementKind.ENUM) {
      return "out.text(value.name());";
    }
    return type.getRecordComponents().stream()
        .map(
            field ->
                "out.field(\"%1$s\", %2$s, value.%1$s());\n"
                    .formatted(field.getSimpleName(), codecOf(field.asType())))
        .collect(Collectors.joining("", "out.beginObject();\n", "out.endObject();"));
  }

  /**
   * A type travels as text if it has {@code fromString}, or is a record of one {@code String
   * value}.
   */
  private static Optional<String> parserOf(TypeElement type) {
    List<? extends RecordComponentElement> fields = type.getRecordComponents();
    if (fields.size() == 1 && fields.getFirst().getSimpleName().contentEquals("value")) {
      return Optional.of("new " + type);
    }
    return ElementFilter.methodsIn(type.getEnclosedElements()).stream()
        .map(ExecutableElement::getSimpleName)
        .filter(name -> name.contentEquals("fromString"))
        .findFirst()
        .map(name -> type + "." + name);
  }

  private static String boxed(TypeMirror type) {
    return switch (type.getKind()) {
      case BOOLEAN -> "Boolean";
      case INT -> "Integer";
      case LONG -> "Long";
      default -> type.toString();
    };
  }
}
