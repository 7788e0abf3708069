<configuration>
  <!-- Standard output is left to the commands' own results. -->
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%date{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %logger{0}: %message%n</pattern>
    </encoder>
  </appender>
  <root level="WARN">
    <appender-ref ref="console"/>
  </root>
  <logger name="dev.cqlgate" level="INFO"/>
  <!-- The driver warns of every failed attempt. The gateway logs once that a back end is down. -->
  <logger name="com.datastax.oss.driver" level="ERROR"/>
  <!-- The driver's last notifications can be rejected as it shuts down, which is harmless. -->
  <logger name="io.netty.util.concurrent.DefaultPromise.rejectedExecution" level="OFF"/>
</configuration>
