package weft.commands;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_int;

import java.lang.classfile.ClassModel;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.FieldModel;
import java.lang.classfile.Label;
import java.lang.classfile.MethodModel;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessFlag;
import java.util.List;

/**
 * Gives records plain {@code equals} and {@code hashCode} methods, with the JDK's results. Those
 * that javac writes are linked at their first call, which no start-up cache holds, and which takes
 * longer than a short command.
 */
final class RecordMethods {
  private static final ClassDesc OBJECTS = ClassDesc.of("java.util.Objects");

  private RecordMethods() {}

  static boolean areLinkedAtRunTime(ClassModel type) {
    return type.methods().stream().anyMatch(RecordMethods::isLinkedAtRunTime);
  }

  static ClassTransform spellOut(ClassModel type) {
    ClassDesc self = type.thisClass().asSymbol();
    List<FieldModel> fields =
        type.fields().stream().filter(field -> !field.flags().has(AccessFlag.STATIC)).toList();
    return (builder, element) -> {
      if (element instanceof MethodModel method && isLinkedAtRunTime(method)) {
        builder.withMethodBody(
            method.methodName(),
            method.methodType(),
            method.flags().flagsMask(),
            code -> {
              if (method.methodName().equalsString("equals")) {
                writeEquals(code, self, fields);
              } else {
                writeHashCode(code, self, fields);
              }
            });
      } else {
        builder.with(element);
      }
    };
  }

  private static boolean isLinkedAtRunTime(MethodModel method) {
    return !method.methodName().equalsString("toString")
        && method.code().stream()
            .flatMap(code -> code.elementStream())
            .anyMatch(
                element ->
                    element instanceof InvokeDynamicInstruction call
                        && call.bootstrapMethod().owner().displayName().equals("ObjectMethods"));
  }

  private static void writeEquals(CodeBuilder code, ClassDesc self, List<FieldModel> fields) {
    Label differs = code.newLabel();
    code.aload(1).instanceOf(self).ifeq(differs);
    for (FieldModel field : fields) {
      load(code.aload(0), self, field);
      load(code.aload(1).checkcast(self), self, field);
      code.invokestatic(OBJECTS, "equals", MethodTypeDesc.of(CD_boolean, CD_Object, CD_Object))
          .ifeq(differs);
    }
    code.iconst_1().ireturn().labelBinding(differs).iconst_0().ireturn();
  }

  private static void writeHashCode(CodeBuilder code, ClassDesc self, List<FieldModel> fields) {
    code.iconst_0();
    for (FieldModel field : fields) {
      load(code.bipush(31).imul().aload(0), self, field);
      code.invokestatic(OBJECTS, "hashCode", MethodTypeDesc.of(CD_int, CD_Object)).iadd();
    }
    code.ireturn();
  }

  /** A primitive is boxed, since a record compares it as its wrapper does. */
  private static void load(CodeBuilder code, ClassDesc self, FieldModel field) {
    ClassDesc type = field.fieldTypeSymbol();
    code.getfield(self, field.fieldName().stringValue(), type);
    if (type.isPrimitive()) {
      ClassDesc wrapper =
          ClassDesc.of(
              MethodType.methodType(Class.forPrimitiveName(type.displayName()))
                  .wrap()
                  .returnType()
                  .getName());
      code.invokestatic(wrapper, "valueOf", MethodTypeDesc.of(wrapper, type));
    }
  }
}
