package weft.codegen;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Locale;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;

/** Writes Java source, and spells types in it. */
final class SourceFiles {
  private final ProcessingEnvironment compiler;

  SourceFiles(ProcessingEnvironment compiler) {
    this.compiler = compiler;
  }

  void write(String name, Element origin, String declaration) {
    try (Writer out = compiler.getFiler().createSourceFile(name, origin).openWriter()) {
      out.write(
          """
          // Generated from %s. Do not edit.
          package %s;

          %s"""
              .formatted(origin, name.substring(0, name.lastIndexOf('.')), declaration));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  boolean exists(String name) {
    return compiler.getElementUtils().getTypeElement(name) != null;
  }

  String binaryName(TypeElement type) {
    return compiler.getElementUtils().getBinaryName(type).toString();
  }

  static String simple(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }

  /** The qualified name, without type arguments or annotations. */
  static String raw(TypeMirror type) {
    return type instanceof DeclaredType declared
        ? ((TypeElement) declared.asElement()).getQualifiedName().toString()
        : type.getKind().name().toLowerCase(Locale.ROOT);
  }

  static TypeMirror argument(TypeMirror type, int index) {
    return ((DeclaredType) type).getTypeArguments().get(index);
  }

  static boolean isNullable(TypeMirror type) {
    return Annotations.has(type, "org.jspecify.annotations.Nullable");
  }
}
