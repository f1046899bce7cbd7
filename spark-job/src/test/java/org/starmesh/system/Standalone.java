package org.starmesh.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A master and two workers. Each has a loopback address and a folder of its own. */
final class Standalone implements AutoCloseable {
    private final Path home;
    private final Map<String, String> environment;
    private final List<Child> daemons = new ArrayList<>();
    private String url = "";

    Standalone(Path home, List<Path> jars, String scala) throws IOException {
        this.home = home;
        this.environment = SparkHome.make(home, jars, scala);
    }

    void start() throws IOException {
        Child master = daemon("127.0.0.1", "master.Master");
        url = master.awaitText("Starting Spark master at (spark://127\\.0\\.0\\.1:\\d+)\\s");
        // Spark speculates only on another host.
        daemon("127.0.0.2", "worker.Worker", "--cores", 1, "--memory", "8g", url);
        daemon("127.0.0.3", "worker.Worker", "--cores", 1, "--memory", "8g", url);
        master.awaitText("(?s)(Registering worker).*Registering worker");
    }

    /** Runs Starmesh through its wrapper of spark-submit. */
    Child submit(Path folder, List<?> options, Object... args) {
        return Child.start(
                folder,
                environment,
                Installed.HOME.resolve("deploy/starmesh-submit"),
                List.of("--master", url, "--executor-cores", 1),
                Installed.conf(
                        "spark.ui.enabled=false",
                        "spark.driver.host=127.0.0.1",
                        "spark.cores.max=2",
                        "spark.scheduler.minRegisteredResourcesRatio=1",
                        "spark.scheduler.maxRegisteredResourcesWaitingTime=180s",
                        "spark.executor.extraJavaOptions=-XX:+UseSerialGC " + Installed.QUICK_JVM),
                options,
                "--",
                List.of(args));
    }

    /** As {@link #submit}, with the driver on one worker and one executor on the other. */
    Child submitInClusterMode(Path folder, Object... args) {
        return submit(
                folder,
                List.of(
                        List.of("--deploy-mode", "cluster", "--driver-java-options", Installed.QUICK_JVM),
                        Installed.conf("spark.cores.max=1")),
                args);
    }

    String masterLog() {
        return daemons.get(0).out() + daemons.get(0).err();
    }

    /** What the workers said, with the commands by which they started executors. */
    String workerLogs() {
        return daemons.get(1).err() + daemons.get(2).err();
    }

    @Override
    public void close() {
        daemons.forEach(Child::close);
    }

    private Child daemon(String host, String type, Object... args) throws IOException {
        Path folder = Files.createDirectories(home.resolve(host));
        Map<String, String> own = new HashMap<>(environment);
        own.put("SPARK_LOCAL_IP", host);
        own.put("SPARK_LOCAL_HOSTNAME", host);
        own.put("SPARK_WORKER_DIR", folder.toString());
        own.put("SPARK_LOCAL_DIRS", folder.toString());
        Child daemon = Child.start(
                folder,
                own,
                List.of(Build.JAVA, "@" + home.resolve("jvm.options"), "-Dspark.master.rest.enabled=false"),
                List.of("-cp", home.resolve("jars") + "/*", "org.apache.spark.deploy." + type),
                List.of("--host", host, "--port", 0, "--webui-port", 0),
                List.of(args));
        daemons.add(daemon);
        return daemon;
    }
}
