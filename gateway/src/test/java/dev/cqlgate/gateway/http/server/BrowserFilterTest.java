package dev.cqlgate.gateway.http.server;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.gateway.http.AccessLevel;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BrowserFilterTest {
  private static final BrowserFilter ON_LOOPBACK =
      new BrowserFilter(
          List.of("Gate.example"),
          true,
          new CrossOrigin(List.of(URI.create("https://Shop.example:443"))));
  private static final BrowserFilter ON_NETWORK =
      new BrowserFilter(List.of(), false, new CrossOrigin(List.of()));

  @ParameterizedTest
  @CsvSource({
    "Origin, null",
    "Referer, http://page.example/",
    "Sec-Fetch-Site, none",
    "User-Agent, Mozilla/5.0 Firefox/140.0"
  })
  void aBrowserMayViewButNotManage(String name, String value) {
    HttpHeaders browser = headers("Host", "127.0.0.1:8983", name, value);
    assertThatCode(() -> ON_LOOPBACK.check(AccessLevel.VIEW, browser)).doesNotThrowAnyException();
    assertThatThrownBy(() -> ON_LOOPBACK.check(AccessLevel.MANAGE, browser))
        .hasMessageContaining("refuses browsers");
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:8983, curl/8.5.0",
    "[::1]:8983, Python-urllib/3.12",
    "gate.EXAMPLE, Mozilla/5.0 WindowsPowerShell/5.1"
  })
  void aScriptMayManage(String host, String agent) {
    assertThatCode(
            () -> ON_LOOPBACK.check(AccessLevel.MANAGE, headers("Host", host, "User-Agent", agent)))
        .doesNotThrowAnyException();
  }

  @Test
  void onLoopbackAForeignNameReachesOnlyTheOpenRoutes() {
    HttpHeaders rebound = headers("Host", "page.example:8983");
    assertThatCode(() -> ON_LOOPBACK.check(AccessLevel.OPEN, rebound)).doesNotThrowAnyException();
    assertThatThrownBy(() -> ON_LOOPBACK.check(AccessLevel.VIEW, rebound))
        .hasMessageContaining("http.host_names");
  }

  @Test
  void onANetworkAnUnknownNameIsRefusedOnlyWhereAPageCouldHaveSentIt() {
    assertThatCode(() -> ON_NETWORK.check(AccessLevel.MANAGE, headers("Host", "db.example")))
        .doesNotThrowAnyException();
    assertThatThrownBy(
            () ->
                ON_NETWORK.check(
                    AccessLevel.MANAGE, headers("Host", "db.example", "Accept-Language", "en")))
        .hasMessageContaining("db.example");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "User-Agent|Mozilla/5.0|Accept|*/*|Referer|http://app.example/",
        "Sec-Fetch-Site|none|Sec-Fetch-Mode|navigate|Sec-Fetch-Dest|document",
        "Sec-Fetch-Site|cross-site|Sec-Fetch-Mode|navigate|Sec-Fetch-Dest|document",
        "User-Agent|Mozilla/5.0|Accept-Language|en|Accept|text/html,*/*|Referer|http://wiki.example/",
        "Origin|http://127.0.0.1:8983",
        "Origin|https://shop.example|Sec-Fetch-Site|cross-site|Sec-Fetch-Mode|cors"
      })
  void aClientALinkOrAListedPageMaySearchButNotUpdate(String pairs) {
    HttpHeaders request = headers(("Host|127.0.0.1:8983|" + pairs).split("\\|", -1));

    assertThatCode(() -> ON_LOOPBACK.check(AccessLevel.SEARCH, request)).doesNotThrowAnyException();
    assertThatThrownBy(() -> ON_LOOPBACK.check(AccessLevel.UPDATE, request))
        .hasMessageContaining("refuses browsers");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Origin|null",
        "Origin|https://shop.example.org",
        "Origin|http://127.0.0.1:8080",
        "Sec-Fetch-Site|same-site|Sec-Fetch-Mode|no-cors|Sec-Fetch-Dest|script",
        "Sec-Fetch-Site|cross-site|Sec-Fetch-Mode|navigate|Sec-Fetch-Dest|iframe",
        "User-Agent|Mozilla/5.0|Accept-Language|en|Accept|image/webp,*/*"
      })
  void anotherPageMayNotSearch(String pairs) {
    HttpHeaders request = headers(("Host|127.0.0.1:8983|" + pairs).split("\\|", -1));

    assertThatThrownBy(() -> ON_LOOPBACK.check(AccessLevel.SEARCH, request))
        .hasMessageContaining("http.read_origins");
  }

  @Test
  void onANetworkNodeMaySearchByAnyNameButAReboundPageMayNot() {
    HttpHeaders page = headers("Host", "page.example", "Accept-Language", "*");
    HttpHeaders node = page.copy().add("Sec-Fetch-Mode", "cors");

    assertThatCode(() -> ON_NETWORK.check(AccessLevel.SEARCH, node)).doesNotThrowAnyException();
    assertThatThrownBy(() -> ON_NETWORK.check(AccessLevel.SEARCH, page))
        .hasMessageContaining("http.host_names");
  }

  private static HttpHeaders headers(String... pairs) {
    HttpHeaders headers = new DefaultHttpHeaders();
    for (int name = 0; name < pairs.length; name += 2) {
      headers.add(pairs[name], pairs[name + 1]);
    }
    return headers;
  }
}
