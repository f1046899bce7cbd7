package org.starmesh.internal.engine;

import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** Starts the session of the command line. What the user or spark-submit has set always wins over what is set here. */
public final class Sessions {
    private static final String LOOPBACK = "127.0.0.1";

    /** For a Spark whose driver and executors are all on this machine. */
    private static final Map<String, String> ONE_MACHINE = Map.of(
            "spark.driver.bindAddress", LOOPBACK,
            "spark.driver.host", LOOPBACK,
            "spark.ui.enabled", "false",
            // Coordinates barely compress, and these bytes cross no network.
            "spark.shuffle.compress", "false",
            "spark.shuffle.spill.compress", "false",
            "spark.shuffle.checksum.enabled", "false",
            "spark.broadcast.compress", "false",
            "spark.locality.wait", "0");

    /** For a Spark that runs its tasks in this process. */
    private static final Map<String, String> ONE_PROCESS = Map.of(
            // Spark would end the process when a task runs out of memory, before we could say what to do about it.
            "spark.executor.killOnFatalError.depth", "0");

    private static final Map<String, String> ANYWHERE = Map.of(
            "spark.app.name", "Starmesh",
            "spark.ui.showConsoleProgress", "false",
            // A Java stream would otherwise hold on to the last hundred records, and ours are large.
            "spark.serializer.objectStreamReset", "1");

    private Sessions() {}

    /** Whether spark-submit started this process. */
    public static boolean submitted() {
        return System.getProperty("spark.master") != null;
    }

    /** The running session, or a new one with these settings. */
    public static SparkSession start(Map<String, String> settings) {
        SparkConf conf = new SparkConf();
        settings.forEach(conf::set);
        conf.setIfMissing("spark.master", "local[*]");
        ANYWHERE.forEach(conf::setIfMissing);
        String master = conf.get("spark.master");
        if (master.startsWith("local") && !submitted()) {
            ONE_MACHINE.forEach(conf::setIfMissing);
        }
        if (master.equals("local") || master.startsWith("local[")) {
            ONE_PROCESS.forEach(conf::setIfMissing);
        }
        return SparkSession.builder().config(conf).getOrCreate();
    }
}
