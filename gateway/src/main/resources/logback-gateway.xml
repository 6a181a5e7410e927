<configuration>
  <include resource="dev/sojourn/runtime/json-log.xml"/>
</configuration>
