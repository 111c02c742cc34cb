package weft.codegen;

import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;

/** The annotation processor. Its output is in each module's {@code target/generated-sources}. */
@SupportedAnnotationTypes({
  Generator.JSON_RECORD,
  Generator.CLIENTS_FOR,
  Generator.PUBLISHES,
  Generator.QUICK
})
public final class Generator extends AbstractProcessor {
  static final String JSON_RECORD = "weft.protocol.JsonRecord";
  static final String CLIENTS_FOR = "weft.client.ClientsFor";
  static final String QUICK = "weft.cli.context.Quick";
  static final String PUBLISHES = "weft.gateway.api.Publishes";

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    SourceFiles files = new SourceFiles(processingEnv);
    CodecWriter codecs = new CodecWriter(files, round.getRootElements());
    for (TypeElement annotation : annotations) {
      if (annotation.getQualifiedName().contentEquals(QUICK)) {
        new ArgumentsWriter(files).writeAll(round.getElementsAnnotatedWith(annotation));
        continue;
      }
      for (Element marked : round.getElementsAnnotatedWith(annotation)) {
        try {
          switch (annotation.getQualifiedName().toString()) {
            case JSON_RECORD -> codecs.writeAllIn(marked);
            case CLIENTS_FOR ->
                Annotations.types(marked, CLIENTS_FOR)
                    .forEach(api -> new ClientWriter(files, codecs, api).write());
            default -> new GatewayWriter(files, (TypeElement) marked).write();
          }
        } catch (IllegalArgumentException e) {
          processingEnv.getMessager().printError(e.getMessage(), marked);
        }
      }
    }
    return false;
  }
}
