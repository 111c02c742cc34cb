package weft.protocol;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.deser.std.StdScalarDeserializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.IOException;
import java.util.function.Function;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;

/** The JSON form of the model's values: each is one string. */
final class ValueModule extends SimpleModule {
  private static final long serialVersionUID = 1;

  ValueModule() {
    add(Sid.class, Sid::parse);
    add(ProjectPath.class, ProjectPath::new);
    add(ProjectName.class, ProjectName::new);
    add(RefName.class, RefName::new);
  }

  private <T> void add(Class<T> type, Function<String, T> parse) {
    addSerializer(type, ToStringSerializer.instance);
    addDeserializer(
        type,
        new StdScalarDeserializer<T>(type) {
          @Override
          public T deserialize(JsonParser parser, DeserializationContext context)
              throws IOException {
            String text = parser.getValueAsString();
            return text == null
                ? type.cast(context.handleUnexpectedToken(type, parser))
                : parse.apply(text);
          }
        });
  }
}
