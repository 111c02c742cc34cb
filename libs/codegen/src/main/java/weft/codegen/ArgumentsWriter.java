package weft.codegen;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** Writes the readers of plain command lines, from picocli's annotations. */
final class ArgumentsWriter {
  private static final String PICOCLI = "picocli.CommandLine.";
  private static final Map<String, String> CONVERSIONS =
      Map.of(
          "java.lang.String",
          "%s",
          "java.nio.file.Path",
          "path(%s)",
          "int",
          "Integer.parseInt(%s)",
          "java.lang.Integer",
          "Integer.valueOf(%s)",
          "long",
          "Long.parseLong(%s)",
          "java.lang.Long",
          "Long.valueOf(%s)",
          "weft.model.ProjectName",
          "new weft.model.ProjectName(%s)",
          "weft.model.Sid",
          "weft.model.Sid.parse(%s)");

  /** An option that says more than this is left to picocli. */
  private static final Set<String> PLAIN =
      Set.of("names", "required", "paramLabel", "description", "hidden");

  private final SourceFiles files;

  ArgumentsWriter(SourceFiles files) {
    this.files = files;
  }

  void writeAll(Set<? extends Element> marked) {
    StringBuilder cases = new StringBuilder();
    for (TypeElement type : ElementFilter.typesIn(marked)) {
      write(type);
      if (Annotations.has(type, PICOCLI + "Command")) {
        cases.append(
            "      case %s -> new %s(new %s()).parse(words).orElse(null);\n"
                .formatted(members(type, "Command").get("name"), readerOf(type), type));
      }
    }
    files.write(
        "weft.cli.QuickCommands",
        marked.iterator().next(),
        """
        final class QuickCommands {
          static weft.cli.context.@org.jspecify.annotations.Nullable Action parse(String[] words) {
            return switch (words.length == 0 ? "" : words[0]) {
        %s      default -> null;
            };
          }
        }
        """
            .formatted(cases));
  }

  private void write(TypeElement type) {
    StringBuilder mixins = new StringBuilder();
    StringBuilder options = new StringBuilder();
    StringBuilder others = new StringBuilder();
    StringBuilder required = new StringBuilder();
    String operands = "return operands.isEmpty();";
    int operandFields = 0;
    for (VariableElement field : ElementFilter.fieldsIn(type.getEnclosedElements())) {
      if (Annotations.has(field, PICOCLI + "Mixin")) {
        String reader = readerOf((TypeElement) ((DeclaredType) field.asType()).asElement());
        mixins.append("  private final %s %s = new %1$s(target.%2$s);\n".formatted(reader, field));
        others.append(
            "    taken = taken > 0 ? taken : this.%s.option(name, value);\n".formatted(field));
        required.append(
            "    if (!this.%s.finish(java.util.List.of())) return false;\n".formatted(field));
      } else if (Annotations.has(field, PICOCLI + "Option")) {
        options.append(option(field));
        if (String.valueOf(members(field, "Option").get("required")).equals("true")) {
          required.append("    if (!wasGiven(\"%s\")) return false;\n".formatted(field));
        }
      } else if (Annotations.has(field, PICOCLI + "Parameters")) {
        operands = operands(field);
        operandFields++;
      }
    }
    if (operandFields > 1) {
      throw new IllegalArgumentException(
          type + " has more than one @Parameters, so it cannot be @Quick");
    }
    files.write(
        readerOf(type),
        type,
        """
        public final class %1$s extends weft.cli.context.Arguments<%2$s> {
        %3$s
          public %1$s(%2$s target) {
            super(target);
          }

          @Override
          public int option(String name, @org.jspecify.annotations.Nullable String value) {
            switch (name) {
        %4$s      default -> {}
            }
            int taken = 0;
        %5$s    return taken;
          }

          @Override
          public boolean finish(java.util.List<String> operands) {
        %6$s    %7$s
          }
        }
        """
            .formatted(
                SourceFiles.simple(readerOf(type)),
                type,
                mixins,
                options,
                others,
                required,
                operands));
  }

  private static String option(VariableElement field) {
    Map<String, AnnotationValue> members = members(field, "Option");
    String type = SourceFiles.raw(field.asType());
    if (!PLAIN.containsAll(members.keySet())
        || !(type.equals("boolean") || CONVERSIONS.containsKey(type))) {
      return "";
    }
    String names = String.valueOf(members.get("names")).replaceAll("[{}]", "");
    return type.equals("boolean")
        ? "      case %s -> { target.%s = true; return isFirst(\"%2$s\") ? 1 : 0; }\n"
            .formatted(names, field)
        : "      case %s -> { if (value == null) return 0; target.%s = %s; return isFirst(\"%2$s\") ? 2 : 0; }\n"
            .formatted(names, field, converted(field.asType(), "value"));
  }

  private static String operands(VariableElement field) {
    boolean many = SourceFiles.raw(field.asType()).equals("java.util.List");
    AnnotationValue given = members(field, "Parameters").get("arity");
    String[] arity =
        (given != null ? given.getValue().toString() : many ? "0..*" : "1").split("\\.\\.", -1);
    String most = arity[arity.length - 1];
    return "for (String word : operands) %s;\n    return operands.size() >= %s%s;"
        .formatted(
            many
                ? "target.%s.add(%s)"
                    .formatted(field, converted(SourceFiles.argument(field.asType(), 0), "word"))
                : "target.%s = %s".formatted(field, converted(field.asType(), "word")),
            arity[0],
            most.equals("*") ? "" : " && operands.size() <= " + most);
  }

  private static String converted(TypeMirror type, String text) {
    String form = CONVERSIONS.get(SourceFiles.raw(type));
    if (form == null) {
      throw new IllegalArgumentException("a @Quick command cannot take a " + type);
    }
    return form.replace("%s", text);
  }

  private String readerOf(TypeElement type) {
    return files.binaryName(type).replace('$', '_') + "Arguments";
  }

  private static Map<String, AnnotationValue> members(Element on, String annotation) {
    Map<String, AnnotationValue> members = new HashMap<>();
    Annotations.find(on, PICOCLI + annotation)
        .orElseThrow()
        .getElementValues()
        .forEach((member, value) -> members.put(member.getSimpleName().toString(), value));
    return members;
  }
}
