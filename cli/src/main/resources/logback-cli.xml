<configuration>
  <!-- Standard output belongs to results. -->
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%level %logger{0}: %msg %kvp%n</pattern>
    </encoder>
  </appender>
  <root level="${SOJOURN_LOG_LEVEL:-ERROR}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
