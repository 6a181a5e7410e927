<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.sojourn</groupId>
    <artifactId>sojourn</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sojourn-gateway</artifactId>
  <description>Carries requests as dispatch decides.</description>

  <properties>
    <jib.skip>false</jib.skip>
    <image.name>gateway</image.name>
    <image.main>dev.sojourn.gateway.GatewayMain</image.main>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.sojourn</groupId>
      <artifactId>sojourn-crds</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.sojourn</groupId>
      <artifactId>sojourn-runtime</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.sojourn</groupId>
      <artifactId>sojourn-dispatch</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-transport-classes-epoll</artifactId>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-transport-native-epoll</artifactId>
      <classifier>linux-x86_64</classifier>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-transport-native-epoll</artifactId>
      <classifier>linux-aarch_64</classifier>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>io.opentelemetry</groupId>
      <artifactId>opentelemetry-exporter-otlp</artifactId>
      <exclusions>
        <!-- The JDK's own client sends instead, which spares the image OkHttp and Kotlin. -->
        <exclusion>
          <groupId>io.opentelemetry</groupId>
          <artifactId>opentelemetry-exporter-sender-okhttp</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.opentelemetry</groupId>
      <artifactId>opentelemetry-exporter-sender-jdk</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- Fuzzes HTTP's framing and the batch parsers after the tests are compiled. -->
    <profile>
      <id>fuzz</id>
      <properties>
        <seeds>${project.basedir}/src/test/fuzz/framing</seeds>
      </properties>
      <dependencies>
        <dependency>
          <groupId>com.code-intelligence</groupId>
          <artifactId>jazzer</artifactId>
          <version>0.30.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.6.4</version>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <classpathScope>test</classpathScope>
              <workingDirectory>${project.build.directory}</workingDirectory>
            </configuration>
            <executions>
              <execution>
                <id>framing</id>
                <phase>test-compile</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <arguments>
                    <argument>-classpath</argument>
                    <classpath />
                    <argument>com.code_intelligence.jazzer.Jazzer</argument>
                    <argument>--target_class=dev.sojourn.gateway.http.FramingFuzzer</argument>
                    <argument>--instrumentation_includes=dev.sojourn.gateway.**:io.netty.handler.codec.**</argument>
                    <argument>--custom_hook_includes=dev.sojourn.gateway.**:io.netty.handler.codec.**</argument>
                    <!-- This sanitizer fails on the way in which Netty sets up its queues. -->
                    <argument>--disabled_hooks=com.code_intelligence.jazzer.sanitizers.UnsafeSanitizer</argument>
                    <argument>-runs=20000</argument>
                    <argument>-max_total_time=300</argument>
                    <argument>-seed_inputs=${seeds}/chunked,${seeds}/empty,${seeds}/expect,${seeds}/http2,${seeds}/old,${seeds}/pipelined,${seeds}/upgrade</argument>
                  </arguments>
                </configuration>
              </execution>
              <execution>
                <id>batches</id>
                <phase>test-compile</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <arguments>
                    <argument>-classpath</argument>
                    <classpath />
                    <argument>com.code_intelligence.jazzer.Jazzer</argument>
                    <argument>--target_class=dev.sojourn.gateway.batch.WireFormatFuzzer</argument>
                    <argument>--instrumentation_includes=dev.sojourn.**:com.fasterxml.jackson.core.**</argument>
                    <argument>-max_total_time=60</argument>
                    <argument>-seed_inputs=${project.basedir}/src/test/fuzz/rows.json,${project.basedir}/src/test/fuzz/tensors.json</argument>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
