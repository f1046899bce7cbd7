package org.starmesh.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A Spark home made of jars. */
final class SparkHome {
    private static final String SUBMIT = """
            #!/bin/sh
            exec "$TEST_JAVA" "@$SPARK_HOME/jvm.options" -cp "$SPARK_HOME/jars/*:$SPARK_DIST_CLASSPATH:$HADOOP_CONF_DIR" \\
              org.apache.spark.deploy.SparkSubmit "$@"
            """;

    private SparkHome() {}

    /** Returns the environment in which to use it. */
    static Map<String, String> make(Path home, List<Path> jars, String scala) throws IOException {
        Path folder = Files.createDirectories(home.resolve("jars"));
        for (Path jar : jars) {
            Files.createSymbolicLink(folder.resolve(jar.getFileName()), jar);
        }
        Files.writeString(
                home.resolve("jvm.options"),
                Files.readString(Build.CHECKOUT.resolve("deploy/jvm.options"))
                        + String.join("\n", Installed.QUICK_JVM, "-XX:+UseSerialGC", "-Xmx1g"));
        Path submit = Files.createDirectories(home.resolve("bin")).resolve("spark-submit");
        Files.writeString(submit, SUBMIT).toFile().setExecutable(true);
        return Map.of(
                "SPARK_HOME", home.toString(),
                "SPARK_SCALA_VERSION", scala,
                "SPARK_DIST_CLASSPATH", Build.TEST_CLASSES.toString(),
                "SPARK_LOCAL_IP", "127.0.0.1",
                "HADOOP_CONF_DIR",
                        Files.createDirectories(home.resolve("hadoop")).toString(),
                "TEST_JAVA", Build.JAVA.toString());
    }
}
