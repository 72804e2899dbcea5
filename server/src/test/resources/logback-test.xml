<configuration>
  <!-- No appender: tests read the log through LogRecorder, which also fails them on an unexpected error. -->
  <root level="INFO"/>
</configuration>
