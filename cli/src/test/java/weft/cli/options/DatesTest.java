package weft.cli.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.protocol.history.Dates;

class DatesTest {
  private static final Clock BERLIN =
      Clock.fixed(Instant.parse("2026-02-01T12:00:00Z"), ZoneId.of("Europe/Berlin"));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-01-31",
        "2026/1/31",
        "20260131",
        "31.01.2026",
        "1/31/2026",
        "31/01/2026",
        "31 Jan 2026",
        "January 31st, 2026",
        "31-JAN-2026",
        " yesterday ",
        "2026-01-31 +01:00"
      })
  void aDayRunsFromMidnightToMidnightInTheLocalZone(String text) {
    assertThat(Dates.parse(text, BERLIN))
        .isEqualTo(
            new Dates.Span(
                Instant.parse("2026-01-30T23:00:00Z"),
                Instant.parse("2026-01-31T22:59:59.999999Z")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-01-31 14:30",
        "2026-01-31T13:30:00Z",
        "2026-01-31T14:30:00.000+01:00",
        "2026-01-31 05:30:00 -0800",
        "2026-01-31 22:30 Asia/Tokyo",
        "Sat, 31 Jan 2026 13:30:00 GMT",
        "Sat Jan 31 14:30:00 CET 2026",
        "Jan 31, 2026, 2:30 PM",
        "yesterday 14:30"
      })
  void aTimeIsInTheZoneThatItNames(String text) {
    assertThat(Dates.parse(text, BERLIN).first()).isEqualTo(Instant.parse("2026-01-31T13:30:00Z"));
  }

  @ParameterizedTest
  @CsvSource({
    "01/02/2026,day or the month first",
    "2026-02-30,not a date",
    "2026-01-31 25:00,not a date",
    "26/01/31,not a date",
    "'',not a date",
    "2026-01-31 14:30 CST,not a time zone"
  })
  void whatIsAmbiguousOrImpossibleIsRefused(String text, String cause) {
    assertThatThrownBy(() -> Dates.parse(text, BERLIN)).hasMessageContaining(cause);
  }
}
