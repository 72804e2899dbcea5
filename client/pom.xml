<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.patchbay</groupId>
    <artifactId>patchbay-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>patchbay-client</artifactId>
  <name>Patchbay client</name>
  <description>One Java client for Socket.IO, sock-rpc, JSON events, JSON-RPC and Server-Sent Events.</description>

  <dependencies>
    <dependency>
      <groupId>dev.patchbay</groupId>
      <artifactId>patchbay-wire</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.patchbay</groupId>
      <artifactId>patchbay-server</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
