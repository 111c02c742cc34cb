package weft.codegen;

import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import javax.lang.model.AnnotatedConstruct;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;

/** Reads annotations by name, so that the generator depends on none of them. */
final class Annotations {
  private Annotations() {}

  static Optional<AnnotationMirror> find(AnnotatedConstruct on, String name) {
    return on.getAnnotationMirrors().stream()
        .filter(found -> nameOf(found).equals(name))
        .findFirst()
        .map(AnnotationMirror.class::cast);
  }

  static boolean has(AnnotatedConstruct on, String name) {
    return find(on, name).isPresent();
  }

  static String nameOf(AnnotationMirror annotation) {
    return ((TypeElement) annotation.getAnnotationType().asElement()).getQualifiedName().toString();
  }

  /** Its own {@code toString} leaves an enum's constant unqualified. */
  static String source(AnnotationMirror annotation) {
    StringJoiner source = new StringJoiner(", ", "@" + nameOf(annotation) + "(", ")");
    annotation
        .getElementValues()
        .forEach(
            (member, value) ->
                source.add(
                    member.getSimpleName()
                        + " = "
                        + (value.getValue() instanceof VariableElement constant
                            ? constant.asType() + "." + constant
                            : value)));
    return source.toString();
  }

  /** The first value of an annotation that has one member. */
  static Optional<String> text(AnnotatedConstruct on, String name) {
    return values(on, name).findFirst().map(Object::toString);
  }

  static List<TypeElement> types(AnnotatedConstruct on, String name) {
    return values(on, name).map(type -> (TypeElement) ((DeclaredType) type).asElement()).toList();
  }

  private static Stream<Object> values(AnnotatedConstruct on, String name) {
    return find(on, name).stream()
        .flatMap(found -> found.getElementValues().values().stream())
        .map(AnnotationValue::getValue)
        .flatMap(
            value ->
                value instanceof List<?> items
                    ? items.stream().map(item -> ((AnnotationValue) item).getValue())
                    : Stream.of(value));
  }
}
