package netkrige.datasource;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/**
 * The status and body of a response.
 *
 * @param notices what its reader must know and the body has no place for
 */
record Answer(int status, String contentType, byte[] body, List<String> notices) {
  /** Proxies refuse an answer whose headers pass a few kilobytes. */
  private static final int MAX_NOTICE_CHARS = 500;

  static final String JSON_TYPE = "application/json";
  static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  Answer(int status, String contentType, byte[] body) {
    this(status, contentType, body, List.of());
  }

  Answer with(List<String> others) {
    return new Answer(status, contentType, body, others);
  }

  /** A JSON list in plain ASCII, since names in it may have any character and a header may not. */
  String noticesHeader() {
    try {
      return JSON.writer()
          .with(JsonWriteFeature.ESCAPE_NON_ASCII)
          .writeValueAsString(notices.stream().map(text -> shortened(text)).toList())
          .replace("\u007f", "\\u007F");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String shortened(String text) {
    return text.length() > MAX_NOTICE_CHARS ? text.substring(0, MAX_NOTICE_CHARS) + "..." : text;
  }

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
