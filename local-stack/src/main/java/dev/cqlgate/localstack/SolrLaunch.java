package dev.cqlgate.localstack;

import dev.cqlgate.localstack.StackOptions.Feature;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Configures the Solr nodes of a stack. The first also runs ZooKeeper. */
final class SolrLaunch {
  /** A name instead of a class literal, because the class loads only on Solr's class path. */
  private static final String MAIN_CLASS = "dev.cqlgate.localstack.child.SolrMain";

  private final StackOptions options;
  private final int zooKeeperPort = Ports.free();

  SolrLaunch(StackOptions options) {
    this.options = options;
  }

  /** Writes a node's configuration, and returns how to start it. */
  Launch prepare(int index) {
    Path folder = options.nodeFolder("solr", index);
    Path home = folder.resolve("home");
    Installation.install("solr.xml", home, "");
    List<String> jvm = new ArrayList<>(options.jvmOptions());
    jvm.add("@" + Installation.install("solr.options", folder, ""));
    jvm.add(
        "-Dlog4j2.configurationFile="
            + Installation.install("solr-log4j2.xml", folder, "").toUri());
    jvm.add("-Dsolr.solr.home=" + home);
    jvm.add("-Dsolr.install.dir=" + folder);
    jvm.add("-Dsolr.log.dir=" + folder);
    jvm.add("-Dhost=" + options.solrHosts().get(index));
    jvm.add("-Djetty.port=" + options.solrPort());
    jvm.add("-DzkHost=127.0.0.1:" + zooKeeperPort);
    if (index == 0) {
      jvm.add("-Dlocalstack.zookeeper.port=" + zooKeeperPort);
      if (options.has(Feature.SOLR_LOGIN)) {
        jvm.add("-Dlocalstack.security=" + Installation.install("security.json", folder, ""));
      }
    }
    if (options.has(Feature.TLS)) {
      Certificates certificates = Certificates.in(options.folder());
      jvm.add("-Djavax.net.ssl.keyStore=" + certificates.keystore());
      jvm.add("-Djavax.net.ssl.keyStorePassword=" + Certificates.PASSWORD);
      jvm.add("-Djavax.net.ssl.trustStore=" + certificates.truststore());
      jvm.add("-Djavax.net.ssl.trustStorePassword=" + Certificates.PASSWORD);
      jvm.add("-DurlScheme=https");
    }
    return new Launch(
        "Solr",
        folder,
        jvm,
        Installation.classPath("solr"),
        List.of(MAIN_CLASS),
        "Solr is ready",
        false);
  }
}
