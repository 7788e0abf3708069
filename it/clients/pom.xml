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

  <artifactId>clients</artifactId>
  <packaging>pom</packaging>
  <description>The clients of the client matrix that need a class path of their own</description>

  <modules>
    <module>java3</module>
    <module>solrj8</module>
    <module>spring</module>
  </modules>
</project>
