package org.starmesh.internal.spark;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.SparkConf;

/** How much of a cluster a cloud should ask for. */
public record ClusterSize(long points, int cellPoints) {
    private static final int MAX_CORES_PER_EXECUTOR = 4;
    private static final int MAX_EXECUTORS = 100;

    /** With fewer, a core would work for about as long as it takes to start, and wait long for the slowest cell. */
    private static final long POINTS_PER_CORE = 2_400_000;

    /** The driver holds the figures of each cell, and Spark's record of its tasks and blocks. */
    private static final long DRIVER_BYTES_PER_CELL = 200_000;

    private static final long GIGABYTE = 1 << 30;

    /** A line {@code KEY=VALUE} for each setting that spark-submit was not given. */
    public String asText() {
        return settings(new SparkConf()).entrySet().stream()
                .map(Object::toString)
                .collect(Collectors.joining("\n"));
    }

    /** Those that the user has left open, chosen to go with those that are given. */
    Map<String, String> settings(SparkConf given) {
        long cells = divideUp(points, cellPoints);
        long wanted = Math.min(cells, divideUp(points, POINTS_PER_CORE));
        int cores = given.getInt("spark.executor.cores", (int) Math.min(wanted, MAX_CORES_PER_EXECUTOR));
        long executors = given.getLong("spark.executor.instances", Math.min(divideUp(wanted, cores), MAX_EXECUTORS));
        Map<String, String> settings = new TreeMap<>();
        settings.put("spark.executor.cores", String.valueOf(cores));
        settings.put("spark.executor.memory", gigabytes(Memory.executorHeap(cores, cellPoints)));
        settings.put("spark.driver.memory", gigabytes(GIGABYTE + cells * DRIVER_BYTES_PER_CELL));
        if (!given.getBoolean("spark.dynamicAllocation.enabled", false)) {
            // YARN and Kubernetes use the first, and a standalone master the second.
            settings.put("spark.executor.instances", String.valueOf(executors));
            settings.put("spark.cores.max", String.valueOf(executors * cores));
        }
        settings.keySet().removeIf(given::contains);
        return settings;
    }

    private static String gigabytes(long bytes) {
        return divideUp(bytes, GIGABYTE) + "g";
    }

    /** Never less than one. */
    private static long divideUp(long amount, long unit) {
        return Math.max(1, (amount + unit - 1) / unit);
    }
}
