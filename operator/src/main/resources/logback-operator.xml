<configuration>
  <include resource="dev/sojourn/runtime/json-log.xml"/>
  <!-- It warns that our own API version is an alpha. -->
  <logger name="io.fabric8.kubernetes.client.dsl.internal.VersionUsageUtils" level="ERROR"/>
</configuration>
