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
  <!-- It warns of every failed attempt. The gateway says once that a back end is away. -->
  <logger name="com.datastax.oss.driver" level="ERROR"/>
  <!-- The driver's last notifications race its own shutdown, and nobody waits for them. -->
  <logger name="io.netty.util.concurrent.DefaultPromise.rejectedExecution" level="OFF"/>
</configuration>
