package weft.commands;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.CodeModel;
import java.lang.classfile.Instruction;
import java.lang.classfile.MethodModel;
import java.lang.classfile.MethodTransform;
import java.lang.classfile.Opcode;
import java.lang.classfile.constantpool.FieldRefEntry;
import java.lang.classfile.instruction.BranchInstruction;
import java.lang.classfile.instruction.ExceptionCatch;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.constant.ConstantDescs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * To initialise {@code BigDecimal} takes JDK 25 almost as long as to start. Two library classes
 * that every command needs have constants of that type, which no command uses. This has each such
 * constant computed where it is read.
 */
final class LazyDecimals {
  private static final List<String> OWNERS =
      List.of(
          "com/fasterxml/jackson/core/base/ParserMinimalBase",
          "org/apache/commons/io/file/attribute/FileTimes");

  /** The instructions that compute each constant, by its name. */
  private final Map<String, List<CodeElement>> values = new HashMap<>();

  LazyDecimals() throws IOException {
    for (String owner : OWNERS) {
      try (InputStream in =
          requireNonNull(ClassLoader.getSystemResourceAsStream(owner + ".class"), owner)) {
        for (MethodModel method : ClassFile.of().parse(in.readAllBytes()).methods()) {
          if (isInitialiser(method)) {
            statements(method.code().orElseThrow())
                .forEach(
                    statement ->
                        assigned(statement)
                            .ifPresent(
                                name ->
                                    values.put(name, statement.subList(0, statement.size() - 1))));
          }
        }
      }
    }
  }

  boolean appliesTo(ClassModel model) {
    for (var entry : model.constantPool()) {
      if (entry instanceof FieldRefEntry field && isConstant(field)) {
        return true;
      }
    }
    return false;
  }

  /** In two passes, since chained transforms would both be kept to the initialiser. */
  byte[] transform(ClassFile format, ClassModel model) {
    MethodTransform withoutAssignments =
        (method, element) -> {
          if (element instanceof CodeModel body) {
            method.withCode(
                code ->
                    statements(body).stream()
                        .filter(
                            statement -> assigned(statement).filter(values::containsKey).isEmpty())
                        .flatMap(List::stream)
                        .forEach(code::with));
          } else {
            method.with(element);
          }
        };
    boolean owner = OWNERS.contains(model.thisClass().asInternalName());
    byte[] unassigned =
        format.transformClass(
            model,
            ClassTransform.transformingMethods(
                method -> owner && isInitialiser(method), withoutAssignments));
    return format.transformClass(
        format.parse(unassigned), ClassTransform.transformingMethodBodies(this::computeOnUse));
  }

  private void computeOnUse(CodeBuilder code, CodeElement element) {
    if (element instanceof FieldInstruction read
        && read.opcode() == Opcode.GETSTATIC
        && isConstant(read.field())) {
      requireNonNull(values.get(read.name().stringValue()))
          .forEach(step -> computeOnUse(code, step));
    } else {
      code.with(element);
    }
  }

  /** A subclass names an inherited field as its own, so the library decides, and not the class. */
  private boolean isConstant(FieldRefEntry field) {
    return isDecimal(field)
        && values.containsKey(field.name().stringValue())
        && field
            .owner()
            .asInternalName()
            .matches("(com/fasterxml/jackson/core|org/apache/commons/io)/.*");
  }

  private static boolean isInitialiser(MethodModel method) {
    return method.methodName().equalsString(ConstantDescs.CLASS_INIT_NAME);
  }

  private static boolean isDecimal(FieldRefEntry field) {
    return field.type().equalsString("Ljava/math/BigDecimal;");
  }

  /** Splits an initialiser after each assignment. It must have no branch. */
  private static List<List<CodeElement>> statements(CodeModel body) {
    List<List<CodeElement>> statements = new ArrayList<>(List.of(new ArrayList<>()));
    for (CodeElement element : body) {
      if (element instanceof BranchInstruction || element instanceof ExceptionCatch) {
        throw new IllegalStateException(
            "an initialiser of " + OWNERS + " is no longer a plain list of assignments");
      } else if (element instanceof Instruction instruction) {
        statements.getLast().add(instruction);
        if (instruction.opcode() == Opcode.PUTSTATIC) {
          statements.add(new ArrayList<>());
        }
      }
    }
    return statements;
  }

  /** The name of the decimal that a statement sets. */
  private static Optional<String> assigned(List<CodeElement> statement) {
    return statement.getLast() instanceof FieldInstruction write && isDecimal(write.field())
        ? Optional.of(write.name().stringValue())
        : Optional.empty();
  }
}
