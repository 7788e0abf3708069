<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cqlgate</groupId>
    <artifactId>cqlgate-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>it</artifactId>
  <description>End-to-end tests and the benchmarks</description>

  <properties>
    <it.containers>false</it.containers>
    <!-- The tags of the slow tests. The profile of the same name lets each run. -->
    <it.skip.clients>clients</it.skip.clients>
    <it.skip.stress>stress</it.skip.stress>
    <it.skip.versions>versions</it.skip.versions>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.cqlgate</groupId>
      <artifactId>cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.cqlgate</groupId>
      <artifactId>local-stack</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- SolrJ's HTTP/2, for the benchmark's clients and the tests. The gateway calls Solr without it. -->
    <dependency>
      <groupId>org.eclipse.jetty.http2</groupId>
      <artifactId>http2-http-client-transport</artifactId>
      <version>${jetty.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.hdrhistogram</groupId>
      <artifactId>HdrHistogram</artifactId>
      <version>2.2.2</version>
    </dependency>
    <!-- Only so that the archives are built before they are tested. -->
    <dependency>
      <groupId>dev.cqlgate</groupId>
      <artifactId>packaging</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
    </dependency>
    <!-- Without it the Java driver has no Point, LineString or Polygon. -->
    <dependency>
      <groupId>com.esri.geometry</groupId>
      <artifactId>esri-geometry-api</artifactId>
      <version>2.2.4</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.testcontainers</groupId>
      <artifactId>testcontainers</artifactId>
      <version>2.0.5</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <!-- The class path of it/benchmark. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputFile>${project.build.directory}/classpath</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <excludedGroups>${it.skip.clients},${it.skip.stress},${it.skip.versions}</excludedGroups>
          <runOrder>alphabetical</runOrder>
          <systemPropertyVariables>
            <it.containers>${it.containers}</it.containers>
            <maven.home>${maven.home}</maven.home>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Adds the tests tagged "clients", which install and run cqlsh and the other drivers. -->
    <profile>
      <id>clients</id>
      <properties>
        <it.skip.clients>nothing</it.skip.clients>
      </properties>
      <dependencies>
        <!-- Only so that they are built first. Each runs on a class path of its own. -->
        <dependency>
          <groupId>dev.cqlgate</groupId>
          <artifactId>spring-tour</artifactId>
          <version>${project.version}</version>
          <scope>test</scope>
          <exclusions>
            <exclusion>
              <groupId>*</groupId>
              <artifactId>*</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
        <dependency>
          <groupId>dev.cqlgate</groupId>
          <artifactId>java3-tour</artifactId>
          <version>${project.version}</version>
          <scope>test</scope>
          <exclusions>
            <exclusion>
              <groupId>*</groupId>
              <artifactId>*</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
        <dependency>
          <groupId>dev.cqlgate</groupId>
          <artifactId>solrj8-tour</artifactId>
          <version>${project.version}</version>
          <scope>test</scope>
          <exclusions>
            <exclusion>
              <groupId>*</groupId>
              <artifactId>*</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
      </dependencies>
    </profile>
    <!-- Adds the tests of lost data, of large rows and searches, and the model test. -->
    <profile>
      <id>stress</id>
      <properties>
        <it.skip.stress>nothing</it.skip.stress>
      </properties>
    </profile>
    <!-- Adds the acceptance cases on other versions of Cassandra and Solr. It needs micromamba. -->
    <profile>
      <id>versions</id>
      <properties>
        <it.skip.versions>nothing</it.skip.versions>
      </properties>
    </profile>
    <!--
      Writes one report, of the unit tests and these, to target/coverage at the root. JaCoCo's Ant task finds the modules
      by their folders, where its Maven goal would need each one listed as a dependency.
    -->
    <profile>
      <id>coverage</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <version>3.1.0</version>
            <dependencies>
              <dependency>
                <groupId>org.jacoco</groupId>
                <artifactId>org.jacoco.ant</artifactId>
                <version>${jacoco.version}</version>
              </dependency>
            </dependencies>
            <executions>
              <execution>
                <id>coverage-report</id>
                <phase>post-integration-test</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <property name="root" location="${project.basedir}/.."/>
                    <taskdef name="report" classname="org.jacoco.ant.ReportTask" classpathref="maven.plugin.classpath"/>
                    <delete dir="${root}/target/coverage"/>
                    <report>
                      <executiondata>
                        <fileset dir="${root}" includes="*/target/jacoco.exec,*/*/target/jacoco.exec"/>
                      </executiondata>
                      <structure name="cqlgate">
                        <classfiles>
                          <fileset dir="${root}" includes="*/target/classes/**/*.class,*/*/target/classes/**/*.class"
                                   excludes="it/**,**/generated/**"/>
                        </classfiles>
                        <sourcefiles encoding="UTF-8">
                          <dirset dir="${root}" includes="*/src/main/java,*/*/src/main/java"/>
                        </sourcefiles>
                      </structure>
                      <html destdir="${root}/target/coverage"/>
                      <xml destfile="${root}/target/coverage/jacoco.xml"/>
                      <csv destfile="${root}/target/coverage/jacoco.csv"/>
                    </report>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- Takes the plain Cassandra and Solr from Docker images. Untested. -->
    <profile>
      <id>containers</id>
      <properties>
        <it.containers>true</it.containers>
      </properties>
    </profile>
  </profiles>
</project>
