package netkrige.datasource;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;

/** The status and body of a response. */
record Answer(int status, String contentType, byte[] body) {
  static final String JSON_TYPE = "application/json";
  static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  /** Writes a body. */
  interface Writing {
    void to(JsonGenerator json) throws IOException;
  }

  static Answer json(Writing writing) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(body)) {
      writing.to(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Answer(200, JSON_TYPE, body.toByteArray());
  }

  static Answer of(Object value) {
    return json(json -> json.writeObject(value));
  }

  static Answer message(int status, String message) {
    return new Answer(status, JSON_TYPE, of(Map.of("message", message)).body());
  }
}
