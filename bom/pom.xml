<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent, so that importing this fixes the versions of Patchbay alone. -->
  <groupId>dev.patchbay</groupId>
  <artifactId>patchbay-bom</artifactId>
  <version>0.1.0-SNAPSHOT</version>
  <packaging>pom</packaging>

  <name>Patchbay BOM</name>
  <description>One version for all of Patchbay's artifacts.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.patchbay</groupId>
        <artifactId>patchbay-server</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.patchbay</groupId>
        <artifactId>patchbay-redis</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.patchbay</groupId>
        <artifactId>patchbay-client</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.patchbay</groupId>
        <artifactId>patchbay-types</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.patchbay</groupId>
        <artifactId>patchbay-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.patchbay</groupId>
        <artifactId>patchbay-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.patchbay</groupId>
        <artifactId>patchbay-wire</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>
</project>
