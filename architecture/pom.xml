<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.patchbay</groupId>
    <artifactId>patchbay-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>patchbay-architecture</artifactId>
  <name>Patchbay architecture</name>
  <description>Holds the libraries' packages to their sizes and to one direction of imports.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.patchbay</groupId>
      <artifactId>patchbay-redis</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.patchbay</groupId>
      <artifactId>patchbay-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.patchbay</groupId>
      <artifactId>patchbay-client</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.patchbay</groupId>
      <artifactId>patchbay-types</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.patchbay</groupId>
      <artifactId>patchbay-spring-boot-starter</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
