<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>weft</groupId>
    <artifactId>weft</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>weft-disc</artifactId>
  <description>ISO 9660, parity, the archive format and restore</description>

  <dependencies>
    <dependency>
      <groupId>weft</groupId>
      <artifactId>weft-age</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>weft</groupId>
      <artifactId>weft-scratch</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>weft</groupId>
      <artifactId>weft-model</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>weft</groupId>
      <artifactId>weft-files</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>weft</groupId>
      <artifactId>weft-testing</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <!-- Every disc carries the description of its formats. -->
      <resource>
        <directory>../../docs</directory>
        <targetPath>weft/disc</targetPath>
        <includes>
          <include>disc-format.md</include>
          <include>tree-format.md</include>
          <include>large-files.md</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs combine.children="append">
            <arg>--add-modules=jdk.incubator.vector</arg>
            <arg>-Xlint:-incubating</arg>
          </compilerArgs>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
