<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cqlgate</groupId>
    <artifactId>cqlgate-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>index-catalog</artifactId>
  <description>Index definitions and their life cycle</description>

  <dependencies>
    <dependency>
      <groupId>dev.cqlgate</groupId>
      <artifactId>type-mapping</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.cqlgate</groupId>
      <artifactId>solrconfig-templates</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.cqlgate</groupId>
      <artifactId>solr-client</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
