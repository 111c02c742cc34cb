package weft.gateway.api;

import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.jspecify.annotations.Nullable;
import weft.protocol.EmptyIfAbsent;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.history.Checkin;

/**
 * Adds to the API's description which fields are required and which may be null, by the rules of
 * {@link Json}.
 */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public final class FieldNotes implements OASFilter {
  @Override
  public void filterOpenAPI(OpenAPI api) {
    Set<Class<?>> records = new HashSet<>();
    Stream.concat(
            Stream.of(Checkin.class, Problem.class),
            RouteNotes.routes().flatMap(route -> typesOf(route)))
        .forEach(type -> collect(type, records));
    api.getComponents()
        .getSchemas()
        .forEach(
            (name, schema) ->
                records.stream()
                    .filter(type -> describes(name, schema, type))
                    .findFirst()
                    .ifPresent(type -> annotate(schema, type)));
  }

  /** A route that passes JSON on unparsed names its request's type in an annotation. */
  private static Stream<Type> typesOf(Method route) {
    return Stream.<Stream<? extends Type>>of(
            Stream.of(route.getGenericReturnType()),
            Stream.of(route.getGenericParameterTypes()),
            Stream.ofNullable(route.getAnnotation(RequestBodySchema.class))
                .map(RequestBodySchema::value))
        .flatMap(types -> types);
  }

  private static void collect(Type type, Set<Class<?>> records) {
    if (type instanceof Class<?> array && array.isArray()) {
      collect(array.componentType(), records);
    } else if (type instanceof ParameterizedType list) {
      collect(list.getActualTypeArguments()[0], records);
    } else if (type instanceof Class<?> record && record.isRecord() && records.add(record)) {
      Stream.of(record.getRecordComponents())
          .forEach(field -> collect(field.getGenericType(), records));
    }
  }

  /** Records that share a name get schemas with numbers after it. */
  private static boolean describes(String name, Schema schema, Class<?> type) {
    return name.matches(type.getSimpleName() + "[0-9]*")
        && schema.getProperties() != null
        && Stream.of(type.getRecordComponents())
            .allMatch(field -> schema.getProperties().containsKey(field.getName()));
  }

  private static void annotate(Schema schema, Class<?> type) {
    for (RecordComponent field : type.getRecordComponents()) {
      if (field.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
        schema.addProperty(
            field.getName(),
            OASFactory.createSchema()
                .addAnyOf(schema.getProperties().get(field.getName()))
                .addAnyOf(OASFactory.createSchema().addType(Schema.SchemaType.NULL)));
      } else if (field.getType() != boolean.class
          && !field.getAccessor().isAnnotationPresent(EmptyIfAbsent.class)) {
        schema.addRequired(field.getName());
      }
    }
  }
}
